// The time-domain allocation tables. Rows keep their SLIV, as RRC gives it.
#include "core/import/extract.h"

namespace harq {
namespace {

using google::protobuf::RepeatedPtrField;

template <typename Allocation>
void ExtractSymbols(const RrcField& row, Allocation& allocation) {
  allocation.set_mapping(row.Newest("mappingType", {"-r16"}).Index("typeA typeB") == 0
                             ? v1::MAPPING_TYPE_A
                             : v1::MAPPING_TYPE_B);
  allocation.set_sliv(row.Newest("startSymbolAndLength", {"-r16"}).Integer(0, 127));
}

void ExtractPdschRows(const RrcField& list, const std::string& path,
                      RepeatedPtrField<v1::PdschAllocation>& rows) {
  for (const RrcField& row : list.Items()) {
    v1::PdschAllocation& allocation = *rows.Add();
    ExtractSymbols(row, allocation);
    if (const RrcField k0 = row.Newest("k0", {"-v1710", "-r16"})) {
      allocation.set_k0(k0.Integer(0, 128));
    } else {
      row.extraction().Assume(path, "k0 is 0 in each row that leaves it out");
    }
    if (const RrcField count = row.Newest("repetitionNumber", {"-v1730", "-r16"})) {
      allocation.set_repetition_number(count.Count("n2 n3 n4 n5 n6 n7 n8 n16"));
    }
  }
}

void ExtractPuschRows(const RrcField& list, const std::string& path,
                      RepeatedPtrField<v1::PuschRow>& rows) {
  for (const RrcField& row : list.Items()) {
    v1::PuschRow& added = *rows.Add();
    const RrcField several = row["puschAllocationList-r16"];
    for (const RrcField& pusch : several ? several.Items() : std::vector{row}) {
      const bool first = added.puschs().empty();
      v1::PuschAllocation& allocation = *added.add_puschs();
      ExtractSymbols(pusch, allocation);
      if (const RrcField own = pusch["extendedK2-r17"]) {
        allocation.set_k2(own.Integer(0, 128));
      } else if (const RrcField k2 = row.Newest("k2", {"-r16"}); k2 && first) {
        allocation.set_k2(k2.Integer(0, 32));
      } else if (first) {
        row.extraction().Assume(path, "k2 is j of TS 38.214 in each row that leaves it out");
      }
    }
  }
}

}  // namespace

void ExtractTables(const BwpFields& fields, const std::string& path, v1::Bwp& bwp) {
  const RrcField pdsch = fields.downlink["pdsch-Config"];
  ExtractPdschRows(fields.downlink_common["pdsch-ConfigCommon.pdsch-TimeDomainAllocationList"],
                   path + ".common_pdsch_rows", *bwp.mutable_common_pdsch_rows());
  ExtractPdschRows(pdsch.Newest("pdsch-TimeDomainAllocationList", {"-r16"}), path + ".pdsch_rows",
                   *bwp.mutable_pdsch_rows());
  ExtractPdschRows(pdsch["pdsch-TimeDomainAllocationListDCI-1-2-r16"], path + ".pdsch_rows_dci_1_2",
                   *bwp.mutable_pdsch_rows_dci_1_2());
  for (const RrcField& row : pdsch["pdsch-TimeDomainAllocationListForMultiPDSCH-r17"].Items()) {
    ExtractPdschRows(row["pdsch-TDRA-List-r17"], path + ".multi_pdsch_rows",
                     *bwp.add_multi_pdsch_rows()->mutable_pdschs());
  }

  const RrcField pusch = fields.uplink["pusch-Config"];
  ExtractPuschRows(fields.uplink_common["pusch-ConfigCommon.pusch-TimeDomainAllocationList"],
                   path + ".common_pusch_rows", *bwp.mutable_common_pusch_rows());
  ExtractPuschRows(
      pusch.Newest("pusch-TimeDomainAllocationList", {"ForMultiPUSCH-r16", "DCI-0-1-r16"}),
      path + ".pusch_rows", *bwp.mutable_pusch_rows());
  ExtractPuschRows(pusch["pusch-TimeDomainAllocationListDCI-0-2-r16"], path + ".pusch_rows_dci_0_2",
                   *bwp.mutable_pusch_rows_dci_0_2());

  Extraction& extraction = pdsch.extraction();
  if (pusch["pusch-TimeDomainAllocationListDCI-0-1-r16"]) {
    extraction.Note(path + ".pusch_rows",
                    "is the table of DCI 0_1; give DCI 0_0 with coreset0, "
                    "so that it takes the common table");
  }
  if (fields.downlink_common && bwp.common_pdsch_rows().empty()) {
    extraction.Assume(path + ".common_pdsch_rows", "default table A, as no list is configured");
  }
  if (fields.downlink_common && bwp.common_pusch_rows().empty()) {
    extraction.Assume(path + ".common_pusch_rows", "default table A, as no list is configured");
  }
  if (!fields.downlink_common && bwp.pdsch_rows().empty()) {
    extraction.Miss(path + ".common_pdsch_rows", "the table of PDSCH-ConfigCommon");
  }
}

}  // namespace harq
