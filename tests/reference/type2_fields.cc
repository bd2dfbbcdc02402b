#include "tests/reference/type2_fields.h"

#include <algorithm>

namespace harq::reference {
namespace {

// N_PDSCH,c^max; 0 without a multi-PDSCH table.
int MaxPdschs(const v1::Cell& cell) {
  int N = 0;
  for (const v1::Bwp& bwp : cell.bwps()) {
    for (const auto& row : bwp.multi_pdsch_rows()) N = std::max(N, row.pdschs_size());
  }
  return N;
}

int SecondWidth(const Config& config, const v1::Cell& cell, bool spatial_bundling) {
  if (config.MaxCbgs(cell) > 0) return Codewords(cell) * config.MaxCbgs(cell);
  if (MaxPdschs(cell) == 0 || cell.bundling_groups() == 1) return 0;
  return (spatial_bundling ? 1 : Codewords(cell)) * Or(cell.bundling_groups(), MaxPdschs(cell));
}

// N_sets^TB,max, or with spatial bundling N_cells,set^DL,max.
int MultiCellWidth(const Config& config, bool spatial_bundling) {
  int width = 0;
  const auto widen = [&](const google::protobuf::RepeatedField<uint32_t>& cells) {
    int bits = 0;
    for (const uint32_t c : cells) bits += spatial_bundling ? 1 : Codewords(config.cell(c));
    if (cells.size() > 1) width = std::max(width, bits);
  };
  for (const v1::CellSet& set : config.rrc().cell_sets()) {
    if (set.combinations().empty()) widen(set.cells());
    for (const v1::CellCombination& combination : set.combinations()) widen(combination.cells());
  }
  return width;
}

// The loop over mc. `cells` is in the order of the cell indexes.
Codebook MultiCellField(const Config& config, const Receptions& cells, bool spatial_bundling) {
  Codebook field;
  for (const Reception* mc : cells) {
    field.o +=
        Bit(spatial_bundling ? SpatiallyBundledAck(*mc, mc->pdschs) : Ack(*mc, mc->pdschs, 0));
    if (!spatial_bundling && Codewords(config.cell(mc->cell)) == 2) {
      field.o += Bit(Ack(*mc, mc->pdschs, 1));
    }
    field.n_harq_ack += Received(*mc, mc->pdschs, spatial_bundling);
    NoteReported(mc->pdschs, field);
  }
  field.o.resize(MultiCellWidth(config, spatial_bundling), '0');
  return field;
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
  int width = sub_codebook == 0 ? 0 : MultiCellWidth(config, spatial_bundling);
  for (const auto& [c, cell] : config.cells()) {
    const int first = spatial_bundling ? 1 : Codewords(*cell);
    width =
        std::max(width, sub_codebook == 0 ? first : SecondWidth(config, *cell, spatial_bundling));
  }
  return width;
}

Codebook Field(const Config& config, const Receptions& cells, bool spatial_bundling) {
  if (cells.size() > 1) return MultiCellField(config, cells, spatial_bundling);
  const Reception& r = *cells.front();
  const v1::Cell& cell = config.cell(r.cell);
  Codebook field;
  NoteReported(r.pdschs, field);
  if (!r.cbgs[0].empty()) {
    field.o = CbgBits(r, Codewords(cell), config.MaxCbgs(cell));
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
