// DL DCIs and SPS PDSCHs, each taken alone, to slots, HARQ processes and groups.
#include <algorithm>
#include <cmath>

#include "tests/reference/schedule.h"
#include "tests/reference/tables.h"

namespace harq::reference {
namespace {

Reception::Kind KindOf(v1::DciPurpose purpose) {
  switch (purpose) {
    case v1::DCI_PURPOSE_SPS_ACTIVATION: return Reception::kSps;
    case v1::DCI_PURPOSE_SPS_RELEASE: return Reception::kSpsRelease;
    case v1::DCI_PURPOSE_TCI_UPDATE: return Reception::kTciUpdate;
    case v1::DCI_PURPOSE_SCELL_DORMANCY: return Reception::kDormancy;
    case v1::DCI_PURPOSE_ONE_SHOT_REQUEST:
    case v1::DCI_PURPOSE_CODEBOOK_RETRANSMISSION: return Reception::kRequest;
    default: return Reception::kScheduled;
  }
}

// TS 38.213 10.2.
std::set<uint32_t> SpsIndexes(const v1::Bwp& bwp, const v1::DlDci& dci) {
  if (!dci.sps_indexes().empty()) return {dci.sps_indexes().begin(), dci.sps_indexes().end()};
  return {bwp.sps_size() == 1 ? bwp.sps(0).index() : dci.harq_process()};
}

const v1::SpsConfig& SpsConfigOf(const v1::Bwp& bwp, const Reception& sps) {
  const auto found = std::find_if(bwp.sps().begin(), bwp.sps().end(), [&](const auto& config) {
    return sps.sps_indexes.contains(config.index());
  });
  return found == bwp.sps().end() ? v1::SpsConfig::default_instance() : *found;
}

// TS 38.214 5.1.2.1.
int Repetitions(const v1::Bwp& bwp, const Reception& reception, const Table& table,
                const Entry& entry) {
  if (reception.format == v1::DCI_FORMAT_1_0) return 1;
  if (entry.repetition_number != 0) return entry.repetition_number;
  const int factor = LongestRow(table) > 1 ? 1 : Or(bwp.aggregation_factor(), 1);
  if (reception.kind != Reception::kSps) return factor;
  return Or(SpsConfigOf(bwp, reception).aggregation_factor(), factor);
}

Pdsch Place(const Config& config, uint32_t c, Slot slot, Sliv sliv, int repetitions) {
  Pdsch pdsch;
  pdsch.slot = slot;
  pdsch.sliv = sliv;
  pdsch.repetitions = repetitions;
  for (Slot n = slot; n <= pdsch.last_slot(); ++n) {
    if (!HasUplinkSymbol(config.cell(c), config.Downlink(c), n, sliv)) pdsch.valid_slots.insert(n);
  }
  return pdsch;
}

// TS 38.321 5.3.1.
void NumberSpsProcess(const v1::Bwp& bwp, Reception& sps) {
  const v1::SpsConfig& config = SpsConfigOf(bwp, sps);
  Pdsch& pdsch = sps.pdschs.front();
  if (pdsch.skipped() || config.harq_processes() == 0) return;
  const int mu = Mu(bwp.scs_khz());
  const int64_t periods =
      SinceSfnWrap(mu, pdsch.slot) / std::llround(config.period_ms() * (1 << mu));
  pdsch.harq_process =
      static_cast<int>(periods % config.harq_processes() + config.harq_process_offset());
}

// TS 38.214 5.1.7.1, with PDSCHs for code blocks: the first M_1 groups are one larger.
void FormGroups(int N, std::vector<Pdsch>& pdschs) {
  const int C = static_cast<int>(pdschs.size());
  const int M = std::min(N, C);
  const int M_1 = C % M;
  size_t next = 0;
  for (int m = 0; m < M; ++m) {
    const int K = m < M_1 ? C / M + 1 : C / M;
    for (int k = 0; k < K; ++k) pdschs[next++].bundling_group = m;
  }
}

// TS 38.213 9.1.1.
std::vector<bool> CbgAcks(const google::protobuf::RepeatedField<bool>& given, bool tb_decoded,
                          int max_cbgs) {
  std::vector<bool> acks(given.begin(), given.end());
  if (acks.empty()) acks.assign(max_cbgs, true);
  const bool all_decoded = std::find(acks.begin(), acks.end(), false) == acks.end();
  if (all_decoded && !tb_decoded) acks.assign(acks.size(), false);
  return acks;
}

void ReadOutcomes(int max_cbgs, const v1::DlDci& dci, Reception& reception) {
  const bool second = !dci.tb2_ok().empty() || !dci.tb2_cbg_ok().empty();
  reception.transport_blocks = second ? 2 : 1;
  int i = 0;
  for (Pdsch& pdsch : reception.pdschs) {
    pdsch.decoded[0] = dci.tb1_ok().empty() || dci.tb1_ok(i);
    pdsch.decoded[1] = second && (dci.tb2_ok().empty() || dci.tb2_ok(i));
    pdsch.ndi[0] = dci.purpose() == v1::DCI_PURPOSE_SPS_RETRANSMISSION ||
                   (i < dci.tb1_ndi_size() && dci.tb1_ndi(i));
    pdsch.ndi[1] = i < dci.tb2_ndi_size() && dci.tb2_ndi(i);
    ++i;
  }
  if (max_cbgs == 0 || reception.format != v1::DCI_FORMAT_1_1) return;
  if (reception.kind != Reception::kScheduled) return;
  int cbgs = 0;
  for (int t = 0; t < reception.transport_blocks; ++t) {
    bool& decoded = reception.pdschs.front().decoded.at(t);
    std::vector<bool>& acks = reception.cbgs.at(t);
    acks = CbgAcks(t == 0 ? dci.tb1_cbg_ok() : dci.tb2_cbg_ok(), decoded, max_cbgs);
    decoded = std::find(acks.begin(), acks.end(), false) == acks.end();
    cbgs += static_cast<int>(acks.size());
  }
  reception.cbgs_received = Or(dci.cbgs_sent(), cbgs);
}

bool IsDisabled(const v1::Cell& cell, const Reception& r, std::optional<int> process) {
  if (r.kind == Reception::kSps && r.has_dci && cell.feedback_for_sps_activation()) return false;
  return process && Contains(cell.feedback_disabled_processes(), static_cast<uint32_t>(*process));
}

void ResolvePdschs(const Config& config, const v1::Bwp& bwp, const v1::DlDci& dci,
                   const Table& table, Reception& reception) {
  const v1::Cell& cell = config.cell(dci.cell());
  for (const Entry& entry : table.at(dci.tdra_row())) {
    reception.pdschs.push_back(Place(config, dci.cell(), reception.pdcch_slot + entry.K, entry.sliv,
                                     Repetitions(bwp, reception, table, entry)));
  }
  ReadOutcomes(config.MaxCbgs(cell), dci, reception);
  if (reception.kind == Reception::kSps) {
    NumberSpsProcess(bwp, reception);
    reception.disabled = IsDisabled(cell, reception, reception.pdschs.front().harq_process);
    return;
  }
  reception.disabled = IsDisabled(cell, reception, dci.harq_process());
  NumberHarqProcesses(dci.harq_process(), Or(cell.dl_harq_processes(), 8), reception.pdschs);

  if (config.type1()) return;
  const bool several = reception.pdschs.size() > 1;
  const int groups = static_cast<int>(cell.bundling_groups());
  if (several && groups > 0) FormGroups(groups, reception.pdschs);
  if ((several && groups != 1) || !reception.cbgs[0].empty()) reception.sub_codebook = 1;
}

int K1Of(const Config& config, const v1::DlDci& dci, const Reception& reception) {
  if (dci.has_k1()) return dci.k1();
  // A DCI that changes the BWP is read by the configuration of the new one (TS 38.213 12).
  Time time = config.Occasion(dci);
  for (const BwpChange& change : config.changes()) {
    const bool own = change.cell == dci.cell() && change.trigger == reception.occasion;
    if (own && dci.has_bwp_id()) time = change.time;
  }
  return config.K1List(reception.format, time).at(dci.timing_indicator());
}

void SetPool(const Config& config, uint32_t coreset_pool, Reception& r) {
  const int pool = static_cast<int>(coreset_pool);
  r.pool = config.joint() || config.separate() ? pool : 0;
  r.report_pool = config.separate() ? pool : 0;
}

Time PdcchEnd(const Config& config, const v1::DlDci& dci) {
  return SymbolStart(config.Pdcch(dci), dci.slot(),
                     static_cast<int>(dci.symbol()) + Or(dci.pdcch_symbols(), 1));
}

// Slot n of clause 9.2.3, for a reception that ends at `end` in a slot of `numerology`.
Slot ReferenceSlot(const Config& config, Numerology numerology, Time end) {
  if (!config.has_subslots()) end = SlotSpan(numerology, SlotAt(numerology, end - 1)).end;
  return config.UlSlotAt(end - 1);
}

Time PdschEnd(const Config& config, const Reception& r) {
  return SpanOf(config, r.cell, r.pdschs.back()).end;
}

void ReadFeedbackFields(const Config& config, const v1::DlDci& dci, Reception& r) {
  if (dci.one_shot_request() || dci.purpose() == v1::DCI_PURPOSE_ONE_SHOT_REQUEST) {
    r.type3_index = dci.enhanced_type3_index();
  }
  if (dci.purpose() == v1::DCI_PURPOSE_CODEBOOK_RETRANSMISSION) {
    r.retransmit = config.UlSlotAt(PdcchEnd(config, dci) - 1) - dci.retransmission_offset();
  }
  if (dci.has_pucch_resource_indicator()) r.delta_PRI = dci.pucch_resource_indicator();
  r.n_CCE = static_cast<int>(dci.first_cce());
  r.N_CCE = static_cast<int>(dci.coreset_cces());
  if (!config.has_groups() || r.format != v1::DCI_FORMAT_1_1) return;
  r.group.present = true;
  r.group.g = static_cast<int>(dci.group().index());
  r.group.h = dci.group().nfi();
  r.group.q = dci.group().request_both();
  if (dci.group().has_other_nfi()) r.group.other_h = dci.group().other_nfi();
  if (dci.group().has_other_total_dai()) r.group.other_total_dai = dci.group().other_total_dai();
}

// Everything but the slot of the HARQ-ACK.
Reception FromDci(const Config& context, const v1::DlDci& dci, View view) {
  const uint32_t c = dci.cell();
  const v1::Bwp& bwp =
      dci.has_bwp_id() ? context.Bwp(c, dci.bwp_id()) : context.DlBwp(c, context.Occasion(dci));
  const Table table = PdschTable(context.cell(c), bwp, FormatOf(dci), dci.coreset0());
  const Row& row = table.at(dci.tdra_row());

  Reception reception;
  reception.kind = KindOf(dci.purpose());
  reception.cell = c;
  reception.format = FormatOf(dci);
  reception.occasion = context.Occasion(dci);
  reception.pdcch_slot = context.DlSlotOf(dci, c);
  SetPool(context, dci.coreset_pool(), reception);
  reception.stand_in = row.back().sliv;
  if (reception.format == v1::DCI_FORMAT_1_2 && bwp.dai_bits_dci_1_2() == 1) reception.T_D = 2;
  if (dci.has_counter_dai()) reception.counter_dai = static_cast<int>(dci.counter_dai());
  if (dci.has_total_dai()) reception.total_dai = static_cast<int>(dci.total_dai());

  const bool about_sps =
      reception.kind == Reception::kSps || reception.kind == Reception::kSpsRelease;
  if (about_sps) reception.sps_indexes = SpsIndexes(bwp, dci);
  reception.priority =
      static_cast<int>(about_sps ? SpsConfigOf(bwp, reception).priority() : dci.priority());
  const Config config = context.Of(reception.priority);
  ReadFeedbackFields(config, dci, reception);
  const bool discarded = about_sps && row.size() > 1;  // TS 38.213 10.2.
  reception.detected = view == View::kGnb || (!dci.missed() && !discarded);
  reception.answered =
      reception.detected && !(config.type1() && reception.kind == Reception::kDormancy);

  if (reception.kind == Reception::kScheduled || reception.kind == Reception::kSps) {
    ResolvePdschs(config, bwp, dci, table, reception);
  }
  if (!dci.co_scheduled().empty() && !config.type1()) reception.sub_codebook = 1;
  return reception;
}

// The DCI that would schedule `pdsch` alone.
v1::DlDci ForOneCell(v1::DlDci dci, const v1::CoScheduledPdsch& pdsch) {
  dci.set_cell(pdsch.cell());
  dci.set_tdra_row(pdsch.tdra_row());
  dci.set_harq_process(pdsch.harq_process());
  *dci.mutable_tb1_ok() = pdsch.tb1_ok();
  *dci.mutable_tb2_ok() = pdsch.tb2_ok();
  *dci.mutable_tb1_ndi() = pdsch.tb1_ndi();
  *dci.mutable_tb2_ndi() = pdsch.tb2_ndi();
  dci.clear_bwp_id();
  dci.clear_one_shot_request();
  return dci;
}

// One reception for each of the DCI's cells, the lowest first.
std::vector<Reception> AllOfDci(const Config& context, const v1::DlDci& dci, View view) {
  std::vector<Reception> cells = {FromDci(context, dci, view)};
  for (const v1::CoScheduledPdsch& pdsch : dci.co_scheduled()) {
    cells.emplace_back(FromDci(context, ForOneCell(dci, pdsch), view)).co_scheduled = true;
  }
  std::sort(cells.begin(), cells.end(),
            [](const Reception& a, const Reception& b) { return a.cell < b.cell; });

  const Config config = context.Of(cells.front().priority);
  Slot n = ReferenceSlot(config, config.Pdcch(dci), PdcchEnd(config, dci));
  if (!cells.front().pdschs.empty()) {
    const Reception& last =
        *std::max_element(cells.begin(), cells.end(), [&](const Reception& a, const Reception& b) {
          return PdschEnd(config, a) < PdschEnd(config, b);
        });
    n = ReferenceSlot(config, config.Downlink(last.cell), PdschEnd(config, last));
  }
  const int k = K1Of(config, dci, cells.front());
  for (Reception& r : cells) {
    r.inapplicable = r.pending = k < 0;
    if (!r.pending) r.feedback_slot = n + k + config.KOffset(config.Pucch());
  }
  return cells;
}

Reception FromSps(const Config& config, const v1::SpsPdsch& sps) {
  const uint32_t c = sps.cell();
  const v1::Bwp& bwp = config.DlBwp(c, SlotStart(config.Downlink(c), sps.slot()));
  const Table table = PdschTable(config.cell(c), bwp, FormatOf(sps), sps.coreset0());
  const Entry& entry = table.at(sps.tdra_row()).front();

  Reception reception;
  reception.kind = Reception::kSps;
  reception.cell = c;
  reception.format = FormatOf(sps);
  reception.has_dci = false;
  reception.sps_indexes = {sps.sps_index()};
  Pdsch& pdsch = reception.pdschs.emplace_back(
      Place(config, c, sps.slot(), entry.sliv, Repetitions(bwp, reception, table, entry)));
  pdsch.decoded[0] = sps.tb1_ok().empty() || sps.tb1_ok(0);
  reception.priority = static_cast<int>(SpsConfigOf(bwp, reception).priority());
  SetPool(config, sps.coreset_pool(), reception);
  reception.feedback_slot = ReferenceSlot(config.Of(reception.priority), config.Downlink(c),
                                          PdschEnd(config, reception)) +
                            sps.k1() + config.KOffset(config.Pucch());
  NumberSpsProcess(bwp, reception);
  reception.disabled = IsDisabled(config.cell(c), reception, pdsch.harq_process);
  return reception;
}

}  // namespace

std::vector<Reception> ResolveReceptions(const Config& config, const v1::Trace& trace, View view) {
  std::vector<Reception> receptions;
  std::vector<Reception> co_scheduled;
  for (int i = 0; i < trace.dl_dcis_size(); ++i) {
    for (Reception& r : AllOfDci(config, trace.dl_dcis(i), view)) {
      r.dci = i;
      (r.co_scheduled ? co_scheduled : receptions).push_back(std::move(r));
    }
  }
  for (const v1::SpsPdsch& sps : trace.sps_pdschs()) receptions.push_back(FromSps(config, sps));
  receptions.insert(receptions.end(), co_scheduled.begin(), co_scheduled.end());
  int id = 0;
  for (Reception& r : receptions) {
    for (Pdsch& pdsch : r.pdschs) pdsch.id = id++;
  }
  return receptions;
}

}  // namespace harq::reference
