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
    {"pdsch-HARQ-ACK-Codebook-r16", "the enhanced dynamic codebook"},
    {"nfi-TotalDAI-Included-r16", "the enhanced dynamic codebook"},
    {"ul-TotalDAI-Included-r16", "the enhanced dynamic codebook"},
    {"pdsch-HARQ-ACK-OneShotFeedbackNDI-r16", "Type-3 with NDI"},
    {"pdsch-HARQ-ACK-OneShotFeedbackCBG-r16", "Type-3 with CBGs"},
    {"pdsch-HARQ-ACK-OneShotFeedbackDCI-1-2-r17", "Type-3 by DCI 1_2"},
    {"pdsch-HARQ-ACK-EnhType3*", "enhanced Type-3"},
    {"pdsch-HARQ-ACK-Retx*", "HARQ-ACK retransmission"},
    {"enableType1HARQ-ACK-MuxForDL*", "HARQ-ACK for a DCI after the UL grant"},
    {"enableType2HARQ-ACK-MuxForDL*", "HARQ-ACK for a DCI after the UL grant"},
    {"enableType3HARQ-ACK-MuxForDL*", "HARQ-ACK for a DCI after the UL grant"},
    // Two TRPs.
    {"coresetPoolIndex-r16", "a second CORESET pool", "0 1"},
    {"ackNackFeedbackMode-r16", "feedback for two CORESET pools"},
    {"fdm-TDM-r16", "a two-TRP repetition scheme"},
    {"searchSpaceLinkingId-r17", "PDCCH repetition"},
    // Two priorities, and sub-slots.
    {"pdsch-HARQ-ACK-CodebookList-r16", "a codebook for each priority"},
    {"pucch-ConfigurationList-r16", "a PUCCH configuration for each priority"},
    {"pdsch-CodeBlockGroupTransmissionList-r16", "CBGs for each priority"},
    {"priorityIndicatorDCI-*", "a second priority"},
    {"harq-CodebookID-r16", "a second priority", "1 2"},
    {"phy-PriorityIndex-r16", "a second priority", "p0 p1"},
    {"uci-MuxWithDiffPrio*", "a second priority"},
    {"subslotLengthForPUCCH-r16", "sub-slot feedback"},
    // Non-terrestrial networks.
    {"ntn-Config-r17", "the scheduling offset of NTN"},
    {"atg-Config-r18", "the scheduling offset of ATG"},
    {"downlinkHARQ-FeedbackDisabled-r17", "disabled HARQ feedback"},
    {"harq-FeedbackEnablingforSPSactive-r17", "disabled HARQ feedback", "false true"},
    {"uplinkHARQ-mode-r17", "uplink HARQ mode B"},
    // Several cells.
    {"schedulingCellId", "cross-carrier scheduling"},
    {"ca-SlotOffset-r16", "a slot offset between cells"},
    {"pucch-Cell", "a second PUCCH group", "0 1"},
    {"pdsch-HARQ-ACK-Codebook-secondaryPUCCHgroup-r16", "a second PUCCH group"},
    {"pucch-sSCell*", "PUCCH cell switching"},
    {"simultaneousPUCCH-PUSCH*", "PUCCH beside PUSCH"},
    {"directionalCollisionHandling*", "half-duplex collision handling"},
    {"mc-DCI-SetOfCellsToAddModList-r18", "DCI format 1_3"},
    {"dci-FormatsMC-r18", "DCI format 1_3"},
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
    Noted("resourceToAddModList",
          "PUCCH resources are left out: any PUSCH in the feedback slot carries the HARQ-ACK"),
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
  if (entry.harmless.empty()) return false;
  if (entry.harmless == "false true") return !field.Boolean();
  // An INTEGER is printed as itself, even where enumerated values are numbered.
  if (entry.harmless[1] == ' ') return field.node()->Text() == entry.harmless.substr(0, 1);
  return field.Index(entry.harmless) == 0;
}

}  // namespace

void ScreenUnmodelled(const RrcField& field) {
  if (!field || field.node()->children.empty()) return;
  for (const RrcField& item : field.Items()) {
    const RrcNode& node = *item.node();
    const bool in_list = node.name.empty() || node.name.ends_with("item") ||
                         (node.name[0] >= 'A' && node.name[0] <= 'Z');
    const RrcField child = in_list ? item : field[node.name];
    if (child.node() != &node || !child) continue;
    for (const UnmodelledField& entry : kUnmodelledFields) {
      if (!Matches(entry, node) || IsHarmless(entry, child)) continue;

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
