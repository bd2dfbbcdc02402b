// The one list of RRC fields that bear on HARQ-ACK and that an RrcContext cannot express.
#include <array>

#include "core/import/extract.h"

namespace harq {
namespace {

enum class Treatment : uint8_t { kRefuse, kNote };

struct UnmodelledField {
  std::string_view name;  // a final * stands for any ending
  const char* what;
  std::string_view harmless = {};  // the type's values in order, if the first changes nothing
  Treatment treatment = Treatment::kRefuse;
};

constexpr UnmodelledField Noted(std::string_view name, const char* why) {
  return {name, why, {}, Treatment::kNote};
}

constexpr auto kUnmodelledFields = std::to_array<UnmodelledField>({
    // Codebooks.
    {"enableType1HARQ-ACK-MuxForDL*", "HARQ-ACK for a DCI after the UL grant"},
    {"enableType2HARQ-ACK-MuxForDL*", "HARQ-ACK for a DCI after the UL grant"},
    {"enableType3HARQ-ACK-MuxForDL*", "HARQ-ACK for a DCI after the UL grant"},
    // Two TRPs.
    {"fdm-TDM-r16", "a two-TRP repetition scheme"},
    {"searchSpaceLinkingId-r17", "PDCCH repetition"},
    {"sTx-2Panel-r18", "sending from two panels at once"},
    // Two priorities.
    {"uci-MuxWithDiffPrio*", "multiplexing across priorities"},
    // PUCCH resources.
    {"useInterlacePUCCH-PUSCH-r16", "an interlaced uplink"},
    {"interlaceAllocation-r16", "an interlaced PUCCH"},
    {"format-v1610", "an interlaced PUCCH"},
    // Air to ground.
    {"atg-Config-r18", "the scheduling offset of ATG"},
    {"dl-DataToUL-ACK-r18", "the K1 list of ATG"},
    {"dl-DataToUL-ACK-DCI-1-2-r18", "the K1 list of ATG"},
    // Several cells.
    {"pucch-sSCell*", "PUCCH cell switching"},
    {"simultaneousPUCCH-PUSCH*", "PUCCH beside PUSCH"},
    {"directionalCollisionHandling*", "half-duplex collision handling"},
    {"scheduledCellListDCI-0-3-r18", "DCI format 0_3"},
    {"supplementaryUplink", "a supplementary uplink"},
    // Timing and allocations.
    {"referenceOfSLIVDCI-1-2-r16", "a SLIV counted from the PDCCH"},
    {"sps-HARQ-Deferral-r17", "deferral of SPS HARQ-ACK"},
    {"sps-ConfigDeactivationStateList-r16", "a list of SPS release states"},
    {"tdd-UL-DL-ConfigurationDedicated-IAB-MT-r16", "the slot format of an IAB node"},
    {"cellDTX-DRX-Config-r18", "cell DTX"},
    {"monitoringSlotsWithinSlotGroup-r17", "monitoring by slot group"},
    {"pusch-RepTypeIndicator*", "PUSCH repetition type B", "pusch-RepTypeA pusch-RepTypeB"},
    {"numberOfRepetitions-r16", "PUSCH repetition by row", "n1 n2 n3 n4 n7 n8 n12 n16"},
    {"numberOfRepetitionsExt-r17", "PUSCH repetition by row",
     "n1 n2 n3 n4 n7 n8 n12 n16 n20 n24 n28 n32"},
    {"numberOfSlotsTBoMS-r17", "a TB over several slots", "n1 n2 n4 n8"},
    {"availableSlotCounting-r17", "counting of available slots"},
    {"repK", "configured-grant repetition", "n1 n2 n4 n8"},
    {"repK-v1710", "configured-grant repetition"},
    {"cg-RetransmissionTimer-r16", "configured grants in shared spectrum"},
    {"cg-UCI-Multiplexing-r16", "CG-UCI"},
    {"cg-nrofSlots*", "several configured-grant PUSCHs a period"},
    {"cg-nrofPUSCH-InSlot-r16", "several configured-grant PUSCHs a period"},
    {"nrofSlotsInCG-Period-r18", "several configured-grant PUSCHs a period"},
    // Other services.
    {"multicastConfig-r17", "multicast"},
    {"cfr-ConfigMulticast-r17", "multicast"},
    {"pucch-ConfigMulticast*", "multicast"},
    {"pucch-ConfigurationListMulticast*", "multicast"},
    {"sl-PUCCH-Config-r16", "sidelink HARQ-ACK"},

    // These change no bit in the report's own slot.
    Noted("tdra-FieldIndexListDCI-1-3-r18",
          "the joint table is left out: a DCI 1_3 gives the row of each cell"),
    Noted("nrofSlots", "PUCCH repetition is left out: a report stands in its first slot"),
    Noted("pucch-RepetitionNrofSlots-r17",
          "PUCCH repetition is left out: a report stands in its first slot"),
    Noted("schedulingRequestResourceToAddModList", "SR is left out: reports hold HARQ-ACK alone"),
    Noted("csi-MeasConfig", "CSI is left out: reports hold HARQ-ACK alone"),
    Noted("slotFormatIndicator", "DCI 2_0 is left out: only the semi-static slot format counts"),
    Noted("bwp-InactivityTimer", "a switch by timer must be given in trace.bwp_switches"),
});

bool Matches(const UnmodelledField& entry, const RrcNode& node) {
  if (!entry.name.ends_with('*')) return node.Is(entry.name);
  return node.name.starts_with(entry.name.substr(0, entry.name.size() - 1));
}

bool IsHarmless(const UnmodelledField& entry, const RrcField& field) {
  return !entry.harmless.empty() && field.Index(entry.harmless) == 0;
}

}  // namespace

void ScreenUnmodelled(const RrcField& field) {
  for (const RrcField& child : field.Members()) {
    for (const UnmodelledField& entry : kUnmodelledFields) {
      if (!Matches(entry, *child.node()) || IsHarmless(entry, child)) continue;

      if (entry.treatment == Treatment::kNote) {
        field.extraction().Note(std::string(entry.name), entry.what);
      } else {
        child.NotModelled(entry.what);
      }
    }
    ScreenUnmodelled(child);
  }
}

}  // namespace harq
