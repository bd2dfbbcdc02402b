#include "core/config/read_tables.h"

#include "absl/status/statusor.h"

namespace harq {
namespace {

template <typename Message>
using List = google::protobuf::RepeatedPtrField<Message>;

template <typename Message>
absl::StatusOr<Symbols> ReadSymbols(const FieldPath& path, const Message& allocation,
                                    Numerology numerology) {
  HARQ_RETURN_IF_ERROR(CheckNoUnknownField(path, allocation));
  HARQ_RETURN_IF_ERROR(
      CheckEnum(path.Field("mapping"), allocation.mapping(), v1::MappingType_IsValid));
  int64_t start = allocation.start();
  int64_t length = allocation.length();
  if (allocation.has_sliv()) {
    if (start != 0 || length != 0)
      return Invalid(path, "give start with length, or sliv; not both");
    const std::optional<Symbols> decoded = DecodeSliv(allocation.sliv());
    if (!decoded) return Invalid(path.Field("sliv"), allocation.sliv(), " is outside 0 to 104");
    start = decoded->start;
    length = decoded->length;
  }
  if (length == 0) return Invalid(path, "needs start with length, or sliv");
  if (start + length > numerology.symbols_per_slot()) {
    return Invalid(path, "start ", start, " with length ", length, " runs past the slot's ",
                   numerology.symbols_per_slot(), " symbols");
  }
  return Symbols{static_cast<uint8_t>(start), static_cast<uint8_t>(length)};
}

int MaxSlotOffset(Numerology numerology) { return numerology.is_480_or_960_khz() ? 128 : 32; }

absl::Status Append(const FieldPath& path, Allocation allocation, Row& row) {
  if (row.count > 0) {
    const Allocation& before = row.last();
    if (std::pair<int, int>(allocation.slot_offset, allocation.symbols.start) <
        std::pair<int, int>(before.slot_offset, before.symbols.end())) {
      return Invalid(path, "starts before the end of the one before it in the row");
    }
  }
  row.allocations[row.count++] = allocation;
  return absl::OkStatus();
}

class PdschReader {
 public:
  PdschReader(Numerology numerology, uint32_t dmrs_position)
      : numerology_(numerology), dmrs_position_(dmrs_position) {}

  bool dmrs_at_symbol_3() const { return dmrs_position_ == 3 || saw_type_a_at_3_; }

  absl::Status ReadTable(const FieldPath& bwp, const char* name,
                         const List<v1::PdschAllocation>& rows, std::vector<Row>& table) {
    HARQ_RETURN_IF_ERROR(CheckCount(bwp.Field(name), rows.size(), 0, 16));
    table.resize(rows.size());
    for (int i = 0; i < rows.size(); ++i) {
      HARQ_RETURN_IF_ERROR(Read(bwp.Field(name, i), rows[i], table[i]));
    }
    return absl::OkStatus();
  }

  absl::Status ReadMultiTable(const FieldPath& bwp, const List<v1::MultiPdschRow>& rows,
                              std::vector<Row>& table) {
    HARQ_RETURN_IF_ERROR(CheckCount(bwp.Field("multi_pdsch_rows"), rows.size(), 0, 64));
    table.resize(rows.size());
    for (int i = 0; i < rows.size(); ++i) {
      const FieldPath path = bwp.Field("multi_pdsch_rows", i);
      HARQ_RETURN_IF_ERROR(CheckNoUnknownField(path, rows[i]));
      HARQ_RETURN_IF_ERROR(
          CheckCount(path.Field("pdschs"), rows[i].pdschs_size(), 1, kMaxSlivsPerRow));
      for (int j = 0; j < rows[i].pdschs_size(); ++j) {
        HARQ_RETURN_IF_ERROR(Read(path.Field("pdschs", j), rows[i].pdschs(j), table[i]));
      }
    }
    for (int i = 0; i < rows.size(); ++i) {
      if (table[i].repetition_number != 0 && LongestRow(table) > 1) {
        return Invalid(bwp.Field("multi_pdsch_rows", i),
                       "repetition_number cannot be in a table that has a row of several PDSCHs "
                       "(TS 38.214 5.1.2.1)");
      }
    }
    return absl::OkStatus();
  }

 private:
  absl::Status Read(const FieldPath& path, const v1::PdschAllocation& pdsch, Row& row) {
    HARQ_ASSIGN_OR_RETURN(const Symbols symbols, ReadSymbols(path, pdsch, numerology_));
    HARQ_RETURN_IF_ERROR(CheckRange(path.Field("k0"), pdsch.k0(), 0, MaxSlotOffset(numerology_)));
    HARQ_RETURN_IF_ERROR(CheckZeroOrOneOf(path.Field("repetition_number"),
                                          pdsch.repetition_number(), {2, 3, 4, 5, 6, 7, 8, 16}));
    const bool stated_a = pdsch.mapping() == v1::MAPPING_TYPE_A;
    const int last_start_a = dmrs_position_ == 3 || (dmrs_position_ == 0 && stated_a) ? 3 : 2;
    const bool fits_a = symbols.start <= last_start_a && symbols.length >= 3;
    const bool fits_b = numerology_.extended_cp ? symbols.length <= 6 && symbols.length % 2 == 0
                                                : symbols.length >= 2 && symbols.length <= 13;
    const bool type_b = pdsch.mapping() == v1::MAPPING_TYPE_B || (!stated_a && !fits_a);
    if (type_b ? !fits_b : !fits_a) {
      return Invalid(path, "start ", symbols.start, " with length ", symbols.length,
                     " is not in TS 38.214 table 5.1.2.1-1: type A starts at 0 to ", last_start_a,
                     " and has 3 symbols or more; type B has ",
                     numerology_.extended_cp ? "2, 4 or 6" : "2 to 13");
    }
    saw_type_a_at_3_ |= !type_b && symbols.start == 3;
    row.repetition_number |= pdsch.repetition_number();
    return Append(path, {static_cast<uint8_t>(pdsch.k0()), symbols, type_b}, row);
  }

  Numerology numerology_;
  uint32_t dmrs_position_;
  bool saw_type_a_at_3_ = false;
};

absl::Status ReadPusch(const FieldPath& path, const v1::PuschAllocation& pusch,
                       Numerology numerology, Row& row) {
  HARQ_ASSIGN_OR_RETURN(const Symbols symbols, ReadSymbols(path, pusch, numerology));
  int64_t k2 = pusch.k2();
  if (!pusch.has_k2()) {
    k2 = row.count == 0 ? DefaultK2(numerology.mu)
                        : row.last().slot_offset + (symbols.start < row.last().symbols.end());
  }
  // The later PUSCHs of a contiguous row may lie past the largest k2 that RRC can signal.
  HARQ_RETURN_IF_ERROR(CheckRange(path.Field("k2"), k2, 0, MaxSlotOffset(numerology) + row.count));
  const bool fits_a = symbols.start == 0 && symbols.length >= 4;
  if (pusch.mapping() == v1::MAPPING_TYPE_A && !fits_a) {
    return Invalid(path, "start ", symbols.start, " with length ", symbols.length,
                   " is not in TS 38.214 table 6.1.2.1-1: type A starts at 0 and has 4 symbols "
                   "or more");
  }
  const bool type_b = pusch.mapping() == v1::MAPPING_TYPE_B || !fits_a;
  return Append(path, {static_cast<uint8_t>(k2), symbols, type_b}, row);
}

struct PuschTableLimits {
  int rows;
  int puschs_per_row;
};

absl::Status ReadPuschTable(const FieldPath& bwp, const char* name, const List<v1::PuschRow>& rows,
                            PuschTableLimits limits, Numerology numerology,
                            std::vector<Row>& table) {
  HARQ_RETURN_IF_ERROR(CheckCount(bwp.Field(name), rows.size(), 0, limits.rows));
  table.resize(rows.size());
  for (int i = 0; i < rows.size(); ++i) {
    const FieldPath path = bwp.Field(name, i);
    HARQ_RETURN_IF_ERROR(CheckNoUnknownField(path, rows[i]));
    HARQ_RETURN_IF_ERROR(
        CheckCount(path.Field("puschs"), rows[i].puschs_size(), 1, limits.puschs_per_row));
    for (int j = 0; j < rows[i].puschs_size(); ++j) {
      HARQ_RETURN_IF_ERROR(
          ReadPusch(path.Field("puschs", j), rows[i].puschs(j), numerology, table[i]));
    }
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status ReadTables(const FieldPath& path, const v1::Bwp& config, uint32_t dmrs_type_a_position,
                        Bwp& bwp) {
  PdschReader reader(bwp.downlink.numerology(), dmrs_type_a_position);
  HARQ_RETURN_IF_ERROR(reader.ReadTable(path, "pdsch_rows", config.pdsch_rows(), bwp.pdsch_rows));
  HARQ_RETURN_IF_ERROR(reader.ReadTable(path, "common_pdsch_rows", config.common_pdsch_rows(),
                                        bwp.common_pdsch_rows));
  HARQ_RETURN_IF_ERROR(reader.ReadTable(path, "pdsch_rows_dci_1_2", config.pdsch_rows_dci_1_2(),
                                        bwp.pdsch_rows_dci_1_2));
  HARQ_RETURN_IF_ERROR(
      reader.ReadMultiTable(path, config.multi_pdsch_rows(), bwp.multi_pdsch_rows));
  for (int i = 0; i < std::ssize(bwp.common_pdsch_rows); ++i) {
    if (bwp.common_pdsch_rows[i].repetition_number != 0) {
      return Invalid(path.Field("common_pdsch_rows", i).Field("repetition_number"),
                     "PDSCH-ConfigCommon has no repetitionNumber (TS 38.331)");
    }
  }
  bwp.dmrs_at_symbol_3 = reader.dmrs_at_symbol_3();
  bwp.max_pdschs_per_row = LongestRow(bwp.multi_pdsch_rows);

  const Numerology uplink = bwp.uplink.numerology();
  HARQ_RETURN_IF_ERROR(ReadPuschTable(path, "pusch_rows", config.pusch_rows(),
                                      {64, kMaxSlivsPerRow}, uplink, bwp.pusch_rows));
  HARQ_RETURN_IF_ERROR(ReadPuschTable(path, "common_pusch_rows", config.common_pusch_rows(),
                                      {16, 1}, uplink, bwp.common_pusch_rows));
  HARQ_RETURN_IF_ERROR(ReadPuschTable(path, "pusch_rows_dci_0_2", config.pusch_rows_dci_0_2(),
                                      {64, 1}, uplink, bwp.pusch_rows_dci_0_2));
  bwp.max_puschs_per_row = LongestRow(bwp.pusch_rows);
  return absl::OkStatus();
}

}  // namespace harq
