#include "core/schedule/read_event.h"

#include <algorithm>
#include <limits>

#include "absl/strings/str_join.h"

namespace harq {
namespace {

const std::vector<PeriodicConfig>& ConfigsOf(const Event& event) {
  return event.uplink ? event.bwp->configured_grants : event.bwp->sps;
}

const char* ConfigListName(const Event& event) {
  return event.uplink ? "configured_grants" : "sps";
}

// TS 38.321 5.3.1 and 5.4.1. The formulas count from SFN 0, so they restart at the wrap.
int PeriodicHarqProcess(const Event& event) {
  const PeriodicConfig& config = ConfigOf(event);
  const Numerology& numerology = event.numerology();
  const int64_t symbol =
      event.first_slot % numerology.slots_per_sfn_cycle() * numerology.symbols_per_slot() +
      event.SymbolsOf(0).start;
  return static_cast<int>(symbol / config.period_symbols % config.harq_processes) +
         config.harq_process_offset;
}

void KeepOneSliv(const Options& options, Event& event) {
  const bool last = options.Has(Variant::kMultiRetransmissionLastSliv);
  if (!last && !options.Has(Variant::kMultiRetransmissionFirstSliv)) return;
  event.first_sliv = last ? event.row.count - 1 : 0;
  event.row.first = event.row[event.first_sliv];
  event.row.count = 1;
}

[[gnu::noinline]] PdschMask UnownedItems(const Event& event) {
  const std::vector<PeriodicConfig>& configs = ConfigsOf(event);
  PdschMask unowned = 0;
  for (int i = 0; i < event.count; ++i) {
    const auto owns = [process = event.ProcessOf(i)](const PeriodicConfig& it) {
      return process >= it.harq_process_offset &&
             process < it.harq_process_offset + it.harq_processes;
    };
    if (event.IsValid(i) && std::none_of(configs.begin(), configs.end(), owns)) unowned |= 1 << i;
  }
  return unowned;
}

[[gnu::cold, gnu::noinline]] absl::Status UnknownCell(const FieldPath& path, const Context& context,
                                                      uint32_t index) {
  const auto print_index = [](std::string* out, const Cell& it) { absl::StrAppend(out, it.index); };
  return Invalid(path.Field("cell"), index, " is not among the indexes of rrc.cells: ",
                 absl::StrJoin(context.cells, ", ", print_index));
}

bool IsUsable(const Event& event, Slot slot, Symbols symbols) {
  if (!event.uplink) return !event.grid().MeetsUplink(slot, symbols);
  const Numerology own_clock{event.numerology().mu, event.numerology().extended_cp};
  return (event.grid().DownlinkSymbols(slot) & symbols.mask()) == 0 &&
         !event.cell->ssb.Overlaps(own_clock.SpanOf(slot, symbols));
}

}  // namespace

absl::StatusOr<const Cell*> ReadCellIndex(const FieldPath& path, const Context& context,
                                          uint32_t index) {
  if (const Cell* cell = context.FindCell(index)) return cell;
  return UnknownCell(path, context, index);
}

[[gnu::noinline]] absl::StatusOr<const Bwp*> ReadBwpId(const FieldPath& path, const Cell& cell,
                                                       uint32_t id) {
  const Bwp* bwp = cell.FindBwp(id);
  if (bwp == nullptr) {
    return Invalid(path.Field("bwp_id"), id, " is not among the bwps of cell ", cell.index);
  }
  if (bwp->downlink.numerology() != cell.downlink().numerology()) {
    return NotModelled(path.Field("bwp_id"), "a switch to a BWP of another numerology");
  }
  return bwp;
}

absl::StatusOr<Symbols> ReadStartAndLength(const FieldPath& path, uint32_t start, uint32_t length,
                                           int min_length, Numerology numerology) {
  const int symbols = numerology.symbols_per_slot();
  HARQ_RETURN_IF_ERROR(CheckRange(path.Field("start"), start, 0, symbols - min_length));
  HARQ_RETURN_IF_ERROR(CheckRange(path.Field("length"), length, min_length, symbols - start));
  return Symbols{static_cast<uint8_t>(start), static_cast<uint8_t>(length)};
}

absl::Status ReadFormat(const FieldPath& path, v1::DciFormat format, bool coreset0, Event& event) {
  HARQ_ASSIGN_OR_RETURN(event.format,
                        ReadDciFormat(path.Field("format"), format,
                                      event.uplink ? DciFormat::k0_1 : DciFormat::k1_1));
  if ((event.format >= DciFormat::k0_0) != event.uplink) {
    return Invalid(path.Field("format"), "DCI ", NameOf(event.format), " is not one of ",
                   event.uplink ? "0_0, 0_1, 0_2" : "1_0, 1_1, 1_2, 1_3");
  }
  event.coreset0 = coreset0;
  if (coreset0 && event.format != DciFormat::k1_0 && event.format != DciFormat::k0_0) {
    return Invalid(path.Field("coreset0"), "a common search space carries only DCI 1_0 and 0_0");
  }
  return absl::OkStatus();
}

[[gnu::noinline]] absl::Status ReadPurpose(const FieldPath& path, v1::DciPurpose purpose,
                                           Event& event) {
  const FieldPath purpose_path = path.Field("purpose");
  HARQ_RETURN_IF_ERROR(CheckEnum(purpose_path, purpose, v1::DciPurpose_IsValid));
  bool uplink = false;
  switch (purpose) {
    case v1::DCI_PURPOSE_CG_ACTIVATION: uplink = true; [[fallthrough]];
    case v1::DCI_PURPOSE_SPS_ACTIVATION: event.purpose = Purpose::kActivation; break;
    case v1::DCI_PURPOSE_CG_RELEASE: uplink = true; [[fallthrough]];
    case v1::DCI_PURPOSE_SPS_RELEASE: event.purpose = Purpose::kRelease; break;
    case v1::DCI_PURPOSE_CG_RETRANSMISSION: uplink = true; [[fallthrough]];
    case v1::DCI_PURPOSE_SPS_RETRANSMISSION: event.purpose = Purpose::kRetransmission; break;
    case v1::DCI_PURPOSE_SCELL_DORMANCY: event.purpose = Purpose::kDormancy; break;
    case v1::DCI_PURPOSE_ONE_SHOT_REQUEST: event.purpose = Purpose::kOneShotRequest; break;
    case v1::DCI_PURPOSE_CODEBOOK_RETRANSMISSION:
      event.purpose = Purpose::kCodebookRetransmission;
      break;
    default: event.purpose = Purpose::kTciUpdate; break;
  }
  if (event.format == DciFormat::k1_3)
    return NotModelled(purpose_path, "a DCI 1_3 that does not schedule data");
  if (uplink != event.uplink) {
    return Invalid(purpose_path, v1::DciPurpose_Name(purpose), " belongs in ",
                   uplink ? "ul_dcis" : "dl_dcis");
  }
  if (event.purpose == Purpose::kDormancy &&
      (event.format != DciFormat::k1_1 || !event.cell->is_primary())) {
    return Invalid(purpose_path,
                   "SCell dormancy is indicated by DCI 1_1 on the primary cell (TS 38.213 10.3)");
  }
  if (event.purpose == Purpose::kTciUpdate && event.format == DciFormat::k1_0) {
    return Invalid(purpose_path, "a TCI update needs DCI 1_1 or 1_2 (TS 38.214 5.1.5)");
  }
  return absl::OkStatus();
}

absl::Status ReadLane(const FieldPath& path, uint32_t priority, uint32_t pool, Event& event) {
  if (priority != 0) {
    HARQ_RETURN_IF_ERROR(CheckRange(path.Field("priority"), priority, 0, 1));
    const bool fallback = event.format == DciFormat::k1_0 || event.format == DciFormat::k0_0;
    if (fallback && !event.is_periodic() && event.purpose != Purpose::kRelease) {
      return Invalid(path.Field("priority"), "DCI ", NameOf(event.format),
                     " has no priority indicator");
    }
    event.priority = 1;
  }
  const int pools = event.bwp->coreset_pools | event.pdcch_cell->first_active_bwp().coreset_pools;
  if (pool > 1 || (pools >> pool & 1) == 0) {
    return Invalid(path.Field("coreset_pool"), pool, " is not among the coreset_pools of cell ",
                   event.cell->index, ", BWP ", event.bwp->id);
  }
  event.pool = static_cast<uint8_t>(pool);
  return absl::OkStatus();
}

absl::Status ResolvePdcchCell(const FieldPath& path, const Context& context, Event& event) {
  int position = event.cell->scheduling_position;
  if (event.format == DciFormat::k1_3) {
    const CellSet* set = context.SetOf(*event.cell);
    if (set == nullptr)
      return Invalid(path.Field("format"), "DCI 1_3 needs cell ", event.cell->index,
                     " in one of rrc.cell_sets");
    position = set->scheduling_position;
  }
  event.pdcch_cell = &context.cells[position];
  return absl::OkStatus();
}

absl::Status ReadRow(const FieldPath& path, uint32_t tdra_row, const Options& options,
                     Event& event) {
  const Table table = event.bwp->TableFor(event.format, event.coreset0);
  if (tdra_row >= table.size()) {
    return Invalid(path.Field("tdra_row"), tdra_row, " is outside 0 to ", table.size() - 1,
                   ", the rows of DCI ", NameOf(event.format), " on cell ", event.cell->index,
                   ", BWP ", event.bwp->id);
  }
  event.row = EventRow(table[tdra_row]);
  event.table_slivs = event.row.count;
  if (event.purpose == Purpose::kRetransmission) KeepOneSliv(options, event);
  switch (event.purpose) {
    case Purpose::kData:
    case Purpose::kRetransmission: event.count = event.row.count; break;
    case Purpose::kActivation:
    case Purpose::kConfigured: event.count = 1; break;
    default: event.count = 0; break;
  }
  // TS 38.213 10.2: such a DCI is not validated.
  event.discarded = event.row.count > 1 &&
                    (event.purpose == Purpose::kActivation || event.purpose == Purpose::kRelease);
  return absl::OkStatus();
}

[[gnu::noinline]] absl::Status ReadConfigIndex(const FieldPath& path, uint32_t index,
                                               Event& event) {
  for (const PeriodicConfig& config : ConfigsOf(event)) {
    if (static_cast<uint32_t>(config.index) != index) continue;
    if (event.configs == 0 ? event.priority > config.priority : event.priority != config.priority) {
      return Invalid(path, "configuration ", index, " has priority ", config.priority,
                     ", and the DCI or another of its configurations has ", event.priority);
    }
    event.priority = static_cast<uint8_t>(config.priority);
    event.configs |= 1 << index;
    return absl::OkStatus();
  }
  return Invalid(path, index, " is not an index in the ", ConfigListName(event), " of cell ",
                 event.cell->index, ", BWP ", event.bwp->id);
}

absl::Status InferConfigIndex(const FieldPath& path, Event& event) {
  const std::vector<PeriodicConfig>& configs = ConfigsOf(event);
  if (configs.empty()) {
    if (event.purpose == Purpose::kRelease) return absl::OkStatus();  // its ACK needs no more
    return Invalid(path.Field("purpose"), "needs an entry in the ", ConfigListName(event),
                   " of cell ", event.cell->index, ", BWP ", event.bwp->id);
  }
  return ReadConfigIndex(path.Field("harq_process"),
                         configs.size() == 1 ? configs[0].index : event.harq_process, event);
}

const PeriodicConfig& ConfigOf(const Event& event) {
  const std::vector<PeriodicConfig>& configs = ConfigsOf(event);
  return *std::find_if(configs.begin(), configs.end(),
                       [&](const auto& config) { return config.index == event.config_index(); });
}

void ResolveTransmissions(const Options& options, Event& event) {
  const int transmissions = event.count * event.repetitions;
  if (event.cell->tdd) {
    for (int bit = 0; bit < transmissions; ++bit) {
      const Transmission transmission = TransmissionAt(event, bit);
      if (IsUsable(event, transmission.slot, transmission.symbols)) event.usable |= 1 << bit;
    }
  } else {
    event.usable = static_cast<uint16_t>((1 << transmissions) - 1);
  }
  if (event.is_periodic()) event.harq_process = static_cast<uint8_t>(PeriodicHarqProcess(event));
  if (event.purpose == Purpose::kRetransmission && event.count > 1) {
    event.unowned = UnownedItems(event);
    if (options.Has(Variant::kMultiRetransmissionSkip)) event.usable &= ~event.unowned;
  }
}

absl::Status CheckSlotFits(const FieldPath& path, Slot slot) {
  if (slot >= 0 && slot <= std::numeric_limits<uint32_t>::max()) return absl::OkStatus();
  if (slot < 0)
    return Invalid(path.Field("slot"), "leads to slot ", slot, ", before the first one");
  return Invalid(path.Field("slot"), "leads to slot ", slot, ", past the last one, ",
                 std::numeric_limits<uint32_t>::max());
}

}  // namespace harq
