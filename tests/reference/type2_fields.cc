#include "tests/reference/type2_fields.h"

#include <algorithm>

namespace harq::reference {
namespace {

int Codewords(const v1::Cell& cell) {
  int N_TB = 1;
  for (const v1::Bwp& bwp : cell.bwps()) N_TB = std::max(N_TB, Or(bwp.max_codewords(), 1));
  return N_TB;
}

// N_PDSCH,c^max; 0 without a multi-PDSCH table.
int MaxPdschs(const v1::Cell& cell) {
  int N = 0;
  for (const v1::Bwp& bwp : cell.bwps()) {
    for (const auto& row : bwp.multi_pdsch_rows()) N = std::max(N, row.pdschs_size());
  }
  return N;
}

int SecondWidth(const v1::Cell& cell, bool spatial_bundling) {
  if (cell.max_cbgs() > 0) return Codewords(cell) * static_cast<int>(cell.max_cbgs());
  if (MaxPdschs(cell) == 0 || cell.bundling_groups() == 1) return 0;
  return (spatial_bundling ? 1 : Codewords(cell)) * Or(cell.bundling_groups(), MaxPdschs(cell));
}

// The sets of PDSCHs that share a bit. A group past the last PDSCH is empty, and so NACK.
std::vector<std::vector<Pdsch>> Groups(const v1::Cell& cell, const Reception& r) {
  if (r.sub_codebook == 0) return {r.pdschs};
  std::vector<std::vector<Pdsch>> groups(cell.bundling_groups());
  for (const Pdsch& pdsch : r.pdschs) {
    if (pdsch.bundling_group) {
      groups.at(*pdsch.bundling_group).push_back(pdsch);
    } else {
      groups.push_back({pdsch});
    }
  }
  return groups;
}

}  // namespace

int FieldWidth(const Config& config, int sub_codebook, bool spatial_bundling) {
  int width = 0;
  for (const auto& [c, cell] : config.cells()) {
    const int first = spatial_bundling ? 1 : Codewords(*cell);
    width = std::max(width, sub_codebook == 0 ? first : SecondWidth(*cell, spatial_bundling));
  }
  return width;
}

Codebook Field(const Config& config, const Reception& r, bool spatial_bundling) {
  const v1::Cell& cell = config.cell(r.cell);
  Codebook field;
  if (!r.cbgs[0].empty()) {
    field.o = CbgBits(r, Codewords(cell), static_cast<int>(cell.max_cbgs()));
    field.n_harq_ack = Received(r, r.pdschs, false);
  } else {
    Bits second_blocks;
    for (const std::vector<Pdsch>& group : Groups(cell, r)) {
      field.o += Bit(spatial_bundling ? SpatiallyBundledAck(r, group) : Ack(r, group, 0));
      if (!spatial_bundling && r.transport_blocks == 2) second_blocks += Bit(Ack(r, group, 1));
      field.n_harq_ack += Received(r, group, spatial_bundling);
    }
    field.o += second_blocks;
  }
  field.o.resize(FieldWidth(config, r.sub_codebook, spatial_bundling), '0');
  return field;
}

}  // namespace harq::reference
