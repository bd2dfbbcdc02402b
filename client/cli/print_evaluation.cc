#include "client/cli/print_evaluation.h"

#include <algorithm>
#include <type_traits>

#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "client/cli/table.h"

namespace harq::cli {
namespace {

template <typename Dci>
std::string NoteOn(const Dci& dci) {
  std::vector<std::string> notes;
  if (dci.purpose() != v1::DCI_PURPOSE_UNSPECIFIED) {
    notes.push_back(absl::StrReplaceAll(
        absl::AsciiStrToLower(WithoutPrefix(v1::DciPurpose_Name(dci.purpose()), "DCI_PURPOSE_")),
        {{"_", " "},
         {"sps", "SPS"},
         {"cg", "CG"},
         {"tci", "TCI"},
         {"scell", "SCell"},
         {"one_shot", "one-shot"}}));
  }
  if constexpr (std::is_same_v<Dci, v1::DlDci>) {
    if (dci.purpose() == v1::DCI_PURPOSE_CODEBOOK_RETRANSMISSION) {
      notes.push_back(absl::StrCat("offset ", dci.retransmission_offset()));
    }
    if (dci.one_shot_request() && dci.purpose() != v1::DCI_PURPOSE_ONE_SHOT_REQUEST) {
      notes.emplace_back("one-shot request");
    }
    if (dci.has_group()) {
      notes.push_back(absl::StrCat("group ", dci.group().index(), " NFI ", dci.group().nfi(),
                                   dci.group().request_both() ? " requests both" : ""));
    }
  }
  if (dci.priority() != 0) notes.emplace_back("priority 1");
  if (dci.coreset_pool() != 0) notes.emplace_back("pool 1");
  if (dci.missed()) notes.emplace_back("missed");
  return absl::StrJoin(notes, ", ");
}

std::string FormatOf(v1::DciFormat format, const char* unspecified) {
  return format == v1::DCI_FORMAT_UNSPECIFIED
             ? unspecified
             : WithoutPrefix(v1::DciFormat_Name(format), "DCI_FORMAT_");
}

// "12:3" is HARQ process 3 in slot 12.
template <typename Result>
std::string SlotAndProcess(const Result& item) {
  return absl::StrCat(item.slot(),
                      item.repetitions() > 1 ? absl::StrCat("(x", item.repetitions(), ")") : "",
                      ":", item.skipped() ? "skipped" : absl::StrCat(item.harq_process()));
}

// "12.1" is sub-slot 1 of slot 12.
template <typename Result>
std::string FeedbackTime(const Result& result) {
  return absl::StrCat(result.feedback_slot(), result.has_feedback_subslot()
                                                  ? absl::StrCat(".", result.feedback_subslot())
                                                  : "");
}

void PrintDownlink(const v1::Trace& trace, const v1::EvaluateResponse& response,
                   std::ostream& out) {
  if (response.dl_dcis().empty() && response.sps_pdschs().empty()) return;
  Table table;
  table.AddRow("", "cell", "slot", "format", "cDAI", "tDAI", "K1", "report", "PDSCHs", "");
  for (int i = 0; i < response.dl_dcis_size(); ++i) {
    const v1::DlDci& dci = trace.dl_dcis(i);
    const v1::DlDciResult& result = response.dl_dcis(i);
    table.AddRow(absl::StrCat("DCI ", i), dci.cell(), dci.slot(), FormatOf(dci.format(), "1_1"),
                 result.has_counter_dai() ? absl::StrCat(result.counter_dai()) : "",
                 result.has_total_dai() ? absl::StrCat(result.total_dai()) : "", result.k1(),
                 result.feedback_pending() ? "pending" : FeedbackTime(result), ListPdschs(result),
                 NoteOn(dci));
  }
  for (int i = 0; i < response.sps_pdschs_size(); ++i) {
    const v1::SpsPdsch& sps = trace.sps_pdschs(i);
    const v1::SpsPdschResult& result = response.sps_pdschs(i);
    table.AddRow(absl::StrCat("SPS PDSCH ", i), sps.cell(), sps.slot(), "", "", "", sps.k1(),
                 FeedbackTime(result), SlotAndProcess(result.pdsch()),
                 result.pdsch().decoding() == v1::DECODING_NOT_EXPECTED ? "not received" : "");
  }
  out << "Downlink (PDSCHs as slot:HARQ process, bundling groups in brackets)\n";
  table.Print(out);
  out << '\n';
}

void PrintUplink(const v1::Trace& trace, const v1::EvaluateResponse& response, std::ostream& out) {
  if (response.ul_dcis().empty() && response.cg_puschs().empty()) return;
  Table table;
  table.AddRow("", "cell", "slot", "format", "DAI", "PUSCHs", "");
  for (int i = 0; i < response.ul_dcis_size(); ++i) {
    const v1::UlDci& dci = trace.ul_dcis(i);
    std::string dai = absl::StrJoin(dci.dai(), ",");
    if (!dci.second_group_dai().empty()) dai += " / " + absl::StrJoin(dci.second_group_dai(), ",");
    table.AddRow(absl::StrCat("UL DCI ", i), dci.cell(), dci.slot(), FormatOf(dci.format(), "0_1"),
                 dai, ListPuschs(response.ul_dcis(i)), NoteOn(dci));
  }
  for (int i = 0; i < response.cg_puschs_size(); ++i) {
    const v1::PuschResult& result = response.cg_puschs(i);
    table.AddRow(absl::StrCat("CG PUSCH ", i), trace.cg_puschs(i).cell(), result.slot(), "", "",
                 SlotAndProcess(result), result.cancelled() ? "cancelled" : "");
  }
  out << "Uplink (PUSCHs as slot:HARQ process)\n";
  table.Print(out);
  out << '\n';
}

void PrintBroadcast(const v1::Trace& trace, const v1::EvaluateResponse& response,
                    std::ostream& out) {
  if (response.broadcast_pdschs().empty()) return;
  Table table;
  table.AddRow("", "cell", "slot", "RNTI", "decoding");
  for (int i = 0; i < response.broadcast_pdschs_size(); ++i) {
    const v1::BroadcastPdsch& pdsch = trace.broadcast_pdschs(i);
    const std::string duty =
        WithoutPrefix(v1::Decoding_Name(response.broadcast_pdschs(i).decoding()), "DECODING_");
    table.AddRow(absl::StrCat("PDSCH ", i), pdsch.cell(), pdsch.slot(),
                 WithoutPrefix(v1::Rnti_Name(pdsch.rnti()), "RNTI_"),
                 absl::StrReplaceAll(absl::AsciiStrToLower(duty), {{"_", " "}}));
  }
  out << "Broadcast\n";
  table.Print(out);
  out << '\n';
}

void PrintVerdict(const v1::Verdict& verdict, std::ostream& out) {
  out << "  Observed " << (verdict.observed_bits().empty() ? "nothing" : verdict.observed_bits());
  if (verdict.matches()) {
    out << ": match\n";
  } else {
    out << ": MISMATCH at bit " << absl::StrJoin(verdict.differing_positions(), ", ")
        << "\n  Simplest cause: " << verdict.best_cause().text()
        << (verdict.best_cause().search_cut_short() ? " (the search stopped at its bound)" : "")
        << '\n';
  }
  for (const int variant : verdict.explaining_variants())
    out << "  It would match under " << v1::Variant_Name(variant) << '\n';
  if (verdict.processes().empty()) return;
  const auto print = [](std::string* text, const v1::ProcessFeedback& it) {
    absl::StrAppend(text, it.cell() == 0 ? "" : absl::StrCat("cell ", it.cell(), " "), "HARQ ",
                    it.harq_process(), it.transport_block() == 2 ? " TB 2 " : " ",
                    WithoutPrefix(v1::Feedback_Name(it.feedback()), "FEEDBACK_"));
  };
  out << "  The gNB reads: " << absl::StrJoin(verdict.processes(), ", ", print) << '\n';
}

void PrintPucch(const v1::Report& report, std::ostream& out) {
  const v1::SelectedPucch& pucch = report.pucch();
  if (!pucch.has_resource_set() && !pucch.has_resource()) return;
  out << (report.channel() == v1::CHANNEL_PUSCH ? "  In place of PUCCH" : "  PUCCH");
  if (pucch.has_resource_set()) out << " set " << pucch.resource_set() << ',';
  if (pucch.has_resource()) {
    out << " resource " << pucch.resource() << ": format " << pucch.format() << ", symbols "
        << pucch.start() << '-' << pucch.start() + pucch.length() - 1 << '\n';
  } else {
    out << " resource unknown\n";
  }
}

const char* ValueOfBit(const v1::BitExplanation& bit) {
  if (bit.reason() == v1::BIT_REASON_NDI) return bit.ack() ? "1 NDI" : "0 NDI";
  return bit.ack() ? "1 ACK" : "0 NACK";
}

void PrintReport(const v1::Report& report, std::ostream& out) {
  const std::string type = absl::StrReplaceAll(
      v1::CodebookType_Name(report.codebook_type()),
      {{"CODEBOOK_TYPE_", "Type-"}, {"_FALLBACK", " fallback"}, {"_ENHANCED", " enhanced"}});
  out << "Slot " << PlaceOfReport(report) << ", "
      << WithoutPrefix(v1::Channel_Name(report.channel()), "CHANNEL_") << ": the UE sends "
      << (report.bits().empty() ? "nothing" : report.bits()) << " (" << type << ", "
      << Counted(std::ssize(report.bits()), "bit");
  if (report.cancelled()) out << "; cancelled by priority 1";
  if (report.retransmitted_bits() > 0)
    out << "; the last " << report.retransmitted_bits() << " retransmitted";
  if (report.gnb_size() != report.bits().size()) out << "; the gNB expects " << report.gnb_size();
  if (report.has_power_control_bits()) out << "; n_HARQ-ACK " << report.power_control_bits();
  out << ")\n";
  PrintPucch(report, out);
  Table table;
  table.AddRow("bit", "value", "why", "clause");
  for (const v1::BitExplanation& bit : report.explanation()) {
    table.AddRow(bit.position(), ValueOfBit(bit), bit.text(), bit.clause());
  }
  table.Print(out);
  if (report.has_verdict()) PrintVerdict(report.verdict(), out);
  out << '\n';
}

}  // namespace

std::string ListPdschs(const v1::DlDciResult& dci) {
  std::string text;
  for (int i = 0; i < dci.pdschs_size(); ++i) {
    const v1::PdschResult& pdsch = dci.pdschs(i);
    const auto bounds_group = [&](int neighbour) {
      return pdsch.has_bundling_group() &&
             (neighbour < 0 || neighbour == dci.pdschs_size() ||
              !dci.pdschs(neighbour).has_bundling_group() ||
              dci.pdschs(neighbour).bundling_group() != pdsch.bundling_group());
    };
    absl::StrAppend(&text, i > 0 ? " " : "", bounds_group(i - 1) ? "[" : "",
                    pdsch.has_cell() ? absl::StrCat("c", pdsch.cell(), "/") : "",
                    SlotAndProcess(pdsch), bounds_group(i + 1) ? "]" : "");
  }
  for (const v1::ScellDormancy& scell : dci.scell_dormancy()) {
    absl::StrAppend(&text, text.empty() ? "" : ", ", "cell ", scell.cell(),
                    scell.dormant() ? " dormant" : " awake");
  }
  return text;
}

std::string ListPuschs(const v1::UlDciResult& dci) {
  return absl::StrJoin(dci.puschs(), " ", [](std::string* text, const auto& pusch) {
    text->append(SlotAndProcess(pusch));
  });
}

std::string PlaceOfReport(const v1::Report& report) {
  std::vector<std::string> details;
  if (report.secondary_group()) details.emplace_back("secondary group");
  if (report.has_subslot()) details.push_back(absl::StrCat("sub-slot ", report.subslot()));
  if (report.priority() != 0) details.emplace_back("priority 1");
  if (report.has_coreset_pool()) details.push_back(absl::StrCat("pool ", report.coreset_pool()));
  if (details.empty()) return absl::StrCat(report.slot());
  return absl::StrCat(report.slot(), " (", absl::StrJoin(details, ", "), ")");
}

void PrintEvaluation(const v1::EvaluateRequest& request, const v1::EvaluateResponse& response,
                     std::ostream& out) {
  PrintDownlink(request.trace(), response, out);
  PrintUplink(request.trace(), response, out);
  PrintBroadcast(request.trace(), response, out);
  for (const v1::Report& report : response.reports()) PrintReport(report, out);
  if (response.reports().empty()) out << "No HARQ-ACK is due.\n";
  for (const int variant : response.effective_variants())
    out << v1::Variant_Name(variant) << " changed this answer.\n";
  for (const v1::Finding& finding : response.findings()) {
    out << (finding.severity() == v1::SEVERITY_ERROR ? "error " : "warning ")
        << v1::Rule_Name(finding.rule()) << " at " << finding.path() << " (" << finding.clause()
        << ")\n  " << finding.message() << '\n';
  }
  if (response.findings().empty() && request.options().detail() != v1::DETAIL_BITS)
    out << "No findings.\n";
}

bool HasFault(const v1::EvaluateResponse& response) {
  return std::any_of(response.findings().begin(), response.findings().end(),
                     [](const v1::Finding& it) { return it.severity() == v1::SEVERITY_ERROR; }) ||
         std::any_of(
             response.reports().begin(), response.reports().end(),
             [](const v1::Report& it) { return it.has_verdict() && !it.verdict().matches(); });
}

}  // namespace harq::cli
