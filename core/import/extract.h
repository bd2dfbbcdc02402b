// Maps merged RRC trees to an RrcContext, by path. One file for each subject.
#ifndef CORE_IMPORT_EXTRACT_H_
#define CORE_IMPORT_EXTRACT_H_

#include <map>

#include "core/import/rrc_field.h"

namespace harq {

inline constexpr std::string_view kSubcarrierSpacings =
    "kHz15 kHz30 kHz60 kHz120 kHz240 kHz480-v1700 kHz960-v1700";

// What a UE has been told. Any part may be absent.
struct UeFields {
  RrcField sib1;       // ServingCellConfigCommonSIB
  RrcField sib19_ntn;  // NTN-Config
  bool ntn_cell;       // SIB1 marks the cell as non-terrestrial
  RrcField master;     // CellGroupConfig
  RrcField secondary;  // CellGroupConfig
};

// The four parts of one BWP's configuration.
struct BwpFields {
  int id;
  RrcField downlink_common;
  RrcField downlink;
  RrcField uplink_common;
  RrcField uplink;
};

struct CellFields {
  const BwpFields* active_bwp() const {
    const auto found = bwps.find(active_id);
    return found == bwps.end() ? nullptr : &found->second;
  }

  int index;
  RrcField common;
  RrcField dedicated;
  std::map<int, BwpFields> bwps;  // by id
  int active_id;
};

// One PUCCH group.
struct CellGroupFields {
  std::string path;               // of its RrcContext
  RrcField physical;              // PhysicalCellGroupConfig
  bool of_pucch_scell;            // the secondary PUCCH group of its cell group
  std::vector<CellFields> cells;  // by index; the first has the PUCCH
};

// Where a cell's DCIs come from.
struct Scheduling {
  const CellFields* other_cell = nullptr;
  bool in_cell_set = false;
};

// In each of these, `path` is that of the message being filled, for remarks.

void ExtractUe(const UeFields& fields, v1::RrcContext& rrc);
void ExtractGroup(const CellGroupFields& group, v1::RrcContext& rrc);

// The kinds of codebook, before the cells; then what refers to the cells, such as Type-3.
void ExtractCodebooks(const CellGroupFields& group, v1::RrcContext& rrc);
void ExtractRequestedCodebooks(const CellGroupFields& group, v1::RrcContext& rrc);

// The sets of DCI 1_3, before the cells.
void ExtractCellSets(const CellGroupFields& group, v1::RrcContext& rrc);

// The scheduling cell and the slot offset.
Scheduling ExtractCarrier(const CellGroupFields& group, const CellFields& fields,
                          const v1::RrcContext& rrc, v1::Cell& cell);

// K1 lists, sub-slots and resources, from the group's first cell. After the cells.
void ExtractPucch(const CellGroupFields& group, v1::RrcContext& rrc);

// The PUCCH-Config of a priority index; it may be absent.
RrcField PucchConfigOf(const BwpFields& bwp, int priority);

// TDD, SS/PBCH blocks, the frequency range and the timing advance. After the BWPs.
void ExtractTiming(const RrcField& common, const RrcField& dedicated, const std::string& path,
                   v1::Cell& cell);

void ExtractBwp(const BwpFields& fields, const std::string& path, v1::Bwp& bwp);
void ExtractTables(const BwpFields& fields, const std::string& path, v1::Bwp& bwp);
void ExtractMonitoring(const BwpFields& fields, const Scheduling& scheduling,
                       const std::string& path, v1::Bwp& bwp);

// Refuses, or notes, each field under `field` that bears on HARQ-ACK and is not modelled.
void ScreenUnmodelled(const RrcField& field);

}  // namespace harq

#endif  // CORE_IMPORT_EXTRACT_H_
