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
  std::string fingerprint;
};

/// Writes the job's result folder, whole or not at all. Returns warnings about what was there before.
std::vector<std::string> writeResult(const Workspace& workspace, const Job& job,
                                     const ResultExtras& extras = {}, const Progress& progress = {});

/// Gives a result folder new documents, as a whole or not at all. Those in its folders go.
std::vector<std::string> replaceDocuments(const std::filesystem::path& folder, const Documents& documents);

/// Writes a folder of documents, among them KIND.json, whole or not at all. It replaces only one of its kind.
std::vector<std::string> publishDocuments(const std::filesystem::path& folder, const std::string& kind,
                                          const Documents& documents);

}  // namespace heatwake
