// Maps merged RRC trees to an RrcContext, by path. One file for each subject.
#ifndef CORE_IMPORT_EXTRACT_H_
#define CORE_IMPORT_EXTRACT_H_

#include "core/import/rrc_field.h"

namespace harq {

inline constexpr std::string_view kSubcarrierSpacings =
    "kHz15 kHz30 kHz60 kHz120 kHz240 kHz480-v1700 kHz960-v1700";

// The four parts of one BWP's configuration.
struct BwpFields {
  int id;
  RrcField downlink_common;
  RrcField downlink;
  RrcField uplink_common;
  RrcField uplink;
};

// In each of these, `path` is that of the message being filled, for remarks.

// `sib1` is a ServingCellConfigCommonSIB and `group` a CellGroupConfig; either may be absent.
void ExtractGroup(const RrcField& sib1, const RrcField& group, v1::RrcContext& rrc);

// TDD, SS/PBCH blocks, the frequency range and the timing advance. After the BWPs.
void ExtractTiming(const RrcField& common, const RrcField& dedicated, const std::string& path,
                   v1::Cell& cell);

void ExtractBwp(const BwpFields& fields, const std::string& path, v1::Bwp& bwp);
void ExtractTables(const BwpFields& fields, const std::string& path, v1::Bwp& bwp);
void ExtractMonitoring(const BwpFields& fields, const std::string& path, v1::Bwp& bwp);

// Refuses, or notes, each field under `field` that bears on HARQ-ACK and is not modelled.
void ScreenUnmodelled(const RrcField& field);

}  // namespace harq

#endif  // CORE_IMPORT_EXTRACT_H_
