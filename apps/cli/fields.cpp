#include <cmath>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "commands.h"
#include "heatwake/core/data/flags.h"
#include "heatwake/core/support/limits.h"
#include "heatwake/core/support/locations.h"
#include "heatwake/io/result/defect_fields.h"

namespace heatwake::cli {

void printFieldReference() {
  fmt::print(
      "# Fields and flags\n\n`heatwake fields` writes this page from their declarations. "
      "[Results](results.md) has the rest of a result.\n\n## The numbers of a defect\n\n| Field | Meaning "
      "|\n|---|---|\n");
  for (const FieldDeclaration& field : fieldDeclarations()) {
    fmt::print("| `{}` | {} |\n", fmt::join(resultNamesOf(field), "`, `"), field.meaning);
  }
  fmt::print(
      "\n## Flags\n\n| Flag | Meaning | For the [verdict](../decide/limits.md#the-verdict) "
      "|\n|---|---|---|\n");
  for (const auto& [name, effects, meaning] : flagDeclarations) {
    std::vector<std::string_view> notes;
    for (const auto& [effect, note] : {std::pair{mayBeLarger, "Its size cannot be accepted."},
                                       {depthIsDoubtful, "Its depth is not judged."},
                                       {mayBeNoFlaw, "It cannot reject."}}) {
      if ((effects & effect) != 0) {
        notes.emplace_back(note);
      }
    }
    fmt::print("| `{}` | {} | {} |\n", name, meaning, fmt::join(notes, " "));
  }
}

void printResultSchema() {
  std::string lines;
  for (const FieldDeclaration& field : fieldDeclarations()) {
    const auto limit = [](const char* key, double value) {
      return std::isfinite(value) ? fmt::format(R"(, "{}": {})", key, value) : "";
    };
    for (const std::string& name : resultNamesOf(field)) {
      lines += fmt::format(R"(        "{}": {{"description": {}, "type": ["number", "null"]{}{}}},)"
                           "\n",
                           name, nlohmann::json(field.meaning).dump(), limit("minimum", field.least),
                           limit("maximum", field.most));
    }
  }
  // They lie between these two properties. A new one is not required, since earlier results lack it.
  std::string schema = readJsonText(shareFolder() / "result.schema.json");
  const std::size_t first = schema.find('\n', schema.find(R"("id": )")) + 1;
  fmt::print("{}", schema.replace(first, schema.rfind('\n', schema.find(R"("kind": )")) + 1 - first, lines));
}

}  // namespace heatwake::cli
