// A cell's slot format, SS/PBCH blocks and band.
#include "core/import/extract.h"

namespace harq {
namespace {

void ExtractPattern(const RrcField& field, v1::TddPattern& pattern) {
  const RrcField newer = field["dl-UL-TransmissionPeriodicity-v1530"];
  pattern.set_period_ms(newer ? newer.Number("ms3 ms4")
                              : field["dl-UL-TransmissionPeriodicity"].Number(
                                    "ms0p5 ms0p625 ms1 ms1p25 ms2 ms2p5 ms5 ms10"));
  pattern.set_downlink_slots(field["nrofDownlinkSlots"].Integer(0, 320));
  pattern.set_downlink_symbols(field["nrofDownlinkSymbols"].Integer(0, 13));
  pattern.set_uplink_slots(field["nrofUplinkSlots"].Integer(0, 320));
  pattern.set_uplink_symbols(field["nrofUplinkSymbols"].Integer(0, 13));
}

void ExtractDedicatedSlot(const RrcField& field, v1::TddSlot& slot) {
  slot.set_slot_index(field["slotIndex"].Integer(0, 319));
  const RrcField symbols = field["symbols"];
  if (symbols.Has("allDownlink")) {
    slot.set_downlink_symbols(14);
  } else if (symbols.Has("allUplink")) {
    slot.set_uplink_symbols(14);
  } else if (!symbols.Has("explicit")) {
    symbols.Invalid("does not show whether it is allDownlink, allUplink or explicit");
  }
  if (const RrcField count = symbols["explicit.nrofDownlinkSymbols"]) {
    slot.set_downlink_symbols(count.Integer(1, 13));
  }
  if (const RrcField count = symbols["explicit.nrofUplinkSymbols"]) {
    slot.set_uplink_symbols(count.Integer(1, 13));
  }
}

std::string SsbBitmap(const RrcField& positions) {
  if (positions["shortBitmap"]) return positions["shortBitmap"].Bits(4);
  if (positions["mediumBitmap"]) return positions["mediumBitmap"].Bits(8);
  if (positions["longBitmap"]) return positions["longBitmap"].Bits(64);
  std::string group = positions["inOneGroup"].Bits(8);
  if (!positions["groupPresence"]) return group;
  std::string bitmap;
  for (const char present : positions["groupPresence"].Bits(8)) {
    bitmap += present == '1' ? group : "00000000";
  }
  return bitmap;
}

v1::SsbPattern SsbPatternAt(uint32_t scs_khz) {
  switch (scs_khz) {
    case 15: return v1::SSB_PATTERN_CASE_A;
    case 30: return v1::SSB_PATTERN_CASE_C;
    case 120: return v1::SSB_PATTERN_CASE_D;
    case 240: return v1::SSB_PATTERN_CASE_E;
    case 480: return v1::SSB_PATTERN_CASE_F;
    case 960: return v1::SSB_PATTERN_CASE_G;
    default: return v1::SSB_PATTERN_UNSPECIFIED;
  }
}

// Only a TDD cell needs them, since there they keep PUSCH off flexible symbols.
void ExtractSsb(const RrcField& common, const std::string& path, v1::Cell& cell) {
  const RrcField positions = common["ssb-PositionsInBurst"];
  const RrcField spacing = common["ssbSubcarrierSpacing"];
  const v1::SsbPattern pattern =
      SsbPatternAt(spacing ? spacing.Count(kSubcarrierSpacings) : cell.bwps(0).scs_khz());
  const std::string bitmap = positions ? SsbBitmap(positions) : "";
  if (bitmap.empty() || pattern == v1::SSB_PATTERN_UNSPECIFIED ||
      (pattern >= v1::SSB_PATTERN_CASE_D) != (bitmap.size() == 64)) {
    common.extraction().Assume(path, "none, as the messages do not place the SS/PBCH blocks");
    return;
  }
  v1::Ssb& ssb = *cell.mutable_ssb();
  ssb.set_pattern(pattern);
  ssb.set_positions_in_burst(bitmap);
  if (const RrcField period = common["ssb-periodicityServingCell"]) {
    ssb.set_period_ms(period.Count("ms5 ms10 ms20 ms40 ms80 ms160"));
  }
  common.extraction().Assume(
      path, absl::StrCat(v1::SsbPattern_Name(pattern), spacing ? "" : " by the BWP's spacing",
                         ", in the first half frame; the band and the PBCH decide these"));
}

void ExtractBand(const RrcField& bands, v1::Cell& cell) {
  if (!bands) return;
  for (const RrcField& entry : bands.Items()) {
    const RrcField band = entry.node()->children.empty() ? entry : entry["freqBandIndicatorNR"];
    if (!band) continue;
    constexpr int kFirstFr2Band = 257;
    cell.set_frequency_range(band.Integer(1, 1024) >= kFirstFr2Band ? v1::FREQUENCY_RANGE_FR2
                                                                    : v1::FREQUENCY_RANGE_FR1);
  }
}

}  // namespace

void ExtractTiming(const RrcField& common, const RrcField& dedicated, const std::string& path,
                   v1::Cell& cell) {
  Extraction& extraction = common.extraction();
  if (!common) {
    extraction.Miss(path + ".tdd",
                    "whether the cell is TDD, which SIB1 or the cell's common "
                    "configuration tells");
    return;
  }
  ExtractBand(common["downlinkConfigCommon.frequencyInfoDL.frequencyBandList"], cell);
  if (const RrcField position = common["dmrs-TypeA-Position"]) {
    cell.set_dmrs_type_a_position(position.Count("pos2 pos3"));
  } else {
    extraction.Assume(path + ".dmrs_type_a_position", "what the rows imply, as the MIB has it");
  }
  if (const RrcField offset = common["n-TimingAdvanceOffset"]) {
    constexpr double kTcPerMicrosecond = 0.48 * 4096;  // TS 38.211 4.1
    cell.set_timing_advance_us(offset.Number("n0 n25600 n39936") / kTcPerMicrosecond);
  }
  extraction.Assume(path + ".timing_advance_us", "n-TimingAdvanceOffset alone, or 0 without it");

  const RrcField tdd = common["tdd-UL-DL-ConfigurationCommon"];
  if (!tdd) {
    extraction.Assume(path + ".tdd", "FDD, as tdd-UL-DL-ConfigurationCommon is absent");
    return;
  }
  v1::Tdd& format = *cell.mutable_tdd();
  format.set_reference_scs_khz(tdd["referenceSubcarrierSpacing"].Count(kSubcarrierSpacings));
  ExtractPattern(tdd["pattern1"], *format.mutable_pattern1());
  if (tdd["pattern2"]) ExtractPattern(tdd["pattern2"], *format.mutable_pattern2());
  for (const RrcField& slot :
       dedicated["tdd-UL-DL-ConfigurationDedicated.slotSpecificConfigurationsToAddModList"]
           .Items()) {
    ExtractDedicatedSlot(slot, *format.add_dedicated_slots());
  }
  ExtractSsb(common, path + ".ssb", cell);
}

}  // namespace harq
