#pragma once

#include <map>
#include <string>
#include <vector>

#include "heatwake/core/pipeline/step.h"

namespace heatwake {

/// Further files of a result, such as the report: their content by their name, which may begin with one
/// folder.
using Documents = std::map<std::string, std::string>;

/// Makes documents from a folder that holds the rest of the result.
using DocumentMaker = std::function<Documents(const std::filesystem::path&)>;

struct ResultExtras {
  DocumentMaker documents;
  std::string inputSha256;
};

/// Writes the job's result folder, whole or not at all. Returns warnings about what was there before.
std::vector<std::string> writeResult(const Workspace& workspace, const Job& job,
                                     const ResultExtras& extras = {}, const Progress& progress = {});

/// Gives a result folder new documents, as a whole or not at all. The earlier ones for which `isStale` holds
/// go.
std::vector<std::string> replaceDocuments(const std::filesystem::path& folder, const Documents& documents,
                                          const std::function<bool(const std::string&)>& isStale);

}  // namespace heatwake
