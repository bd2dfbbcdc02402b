#include "client/cli/import_command.h"

#include <iostream>

#include "client/cli/json.h"
#include "client/cli/table.h"

namespace harq::cli {
namespace {

void PrintRemarks(const char* title,
                  const google::protobuf::RepeatedPtrField<v1::ImportRemark>& remarks,
                  std::ostream& out) {
  if (remarks.empty()) return;
  Table table;
  table.AddRow("field", "remark");
  for (const v1::ImportRemark& remark : remarks)
    table.AddRow(remark.path(), Printable(remark.text()));
  out << '\n' << title << '\n';
  table.Print(out);
}

}  // namespace

ExitStatus RunImport(const ImportFlags& flags) {
  const absl::StatusOr<RrcSource> source = ReadRrcFiles(flags.rrc);
  if (!source.ok()) return Fail(source.status());
  const absl::StatusOr<v1::ImportRrcResponse> imported = source->Import();
  if (!imported.ok()) return Fail(imported.status());
  std::cout << ToJson(imported->rrc(), JsonStyle::kFile) << '\n' << std::flush;
  std::ostream& out = flags.json ? std::cerr : std::cout;
  PrintRemarks("Assumed", imported->assumed(), out);
  PrintRemarks("Notes", imported->notes(), out);
  PrintRemarks("Still missing", imported->missing(), out);
  return ExitStatus::kFine;
}

}  // namespace harq::cli
