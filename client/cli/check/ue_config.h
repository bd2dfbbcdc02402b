// A compiled context, with the tables that turn a log's values back into DCI fields.
#ifndef CLIENT_CLI_CHECK_UE_CONFIG_H_
#define CLIENT_CLI_CHECK_UE_CONFIG_H_

#include <map>
#include <memory>

#include "client/cli/check/log_event.h"
#include "core/oracle.h"

namespace harq::cli {

struct TableRow {
  int index;
  bool coreset0;
  int slot_offset;  // K0 or K2
  int start;
  int length;
};

struct FormatTables {
  std::vector<TableRow> rows;  // the usual table, then that of CORESET 0
  std::vector<int> k1_values;  // by timing indicator
};

struct UeConfig {
  // Refuses what a log's lines cannot be matched to.
  static absl::StatusOr<std::shared_ptr<const UeConfig>> Compile(const v1::RrcContext& whole);

  // The first row that fits what the log gives: its index, its symbols, its slot offset.
  const TableRow* FindRow(v1::DciFormat format, const Grant& grant,
                          std::optional<int64_t> slot_offset) const;

  v1::RrcContext rrc;
  Oracle oracle;
  std::map<v1::DciFormat, FormatTables> tables = {};
  v1::DciFormat usual_format = v1::DCI_FORMAT_1_1;  // of a PDSCH whose PDCCH is not logged
  int slots_per_frame = 10;
  int max_k0 = 0;
  int max_k1 = 0;  // of the configured lists
};

// A PUCCH is chosen by a payload that includes SR and CSI, which the oracle does not see.
v1::RrcContext WithoutPucchResources(v1::RrcContext rrc);

}  // namespace harq::cli

#endif  // CLIENT_CLI_CHECK_UE_CONFIG_H_
