#pragma once

#include <string>
#include <vector>

#include "heatwake/core/pipeline/step.h"
#include "heatwake/io/result/result_files.h"

namespace heatwake {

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

/// Writes a folder of documents, among them KIND.json, whole or not at all. It replaces only one of its kind,
/// whose format is "heatwake-KIND".
std::vector<std::string> publishDocuments(const std::filesystem::path& folder, const std::string& kind,
                                          const Documents& documents);

}  // namespace heatwake
