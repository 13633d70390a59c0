#include "heatwake/io/output/write_result.h"

#include <algorithm>
#include <cerrno>
#include <fstream>

#include "heatwake/core/support/parallel.h"
#include "heatwake/io/formats/tiff/writer.h"
#include "heatwake/io/report/chart_layout.h"
#include "heatwake/io/report/result_charts.h"
#include "heatwake/io/report/svg.h"
#include "heatwake/io/result/defects_csv.h"
#include "heatwake/io/result/on_part.h"
#include "heatwake/io/result/outcome.h"
#include "heatwake/io/result/result_folder.h"
#include "heatwake/io/result/result_graphs.h"
#include "heatwake/io/result/result_json.h"
#include "heatwake/io/result/result_maps.h"

namespace heatwake {
namespace {

void writeDocument(const std::filesystem::path& file, std::string_view content) {
  std::ofstream stream(file, std::ios::binary);
  stream << content;
  stream.close();
  if (!stream) {
    throw std::filesystem::filesystem_error("cannot write", file, {errno, std::generic_category()});
  }
}

void addDocuments(const std::filesystem::path& draft, const Documents& documents, Checksums& files) {
  for (const auto& [name, content] : documents) {
    // A name may stem from someone else's result.
    if (const std::filesystem::path path = name; path.is_absolute() || std::ranges::count(path, "..") > 0) {
      throw InputError("\"{}\" cannot name a file of a result; inspect the recording again.", name);
    }
    create_directory((draft / name).parent_path());
    writeDocument(draft / name, content);
    files[name] = checksumOf(draft / name).value_or("");
  }
}

Checksums writeMaps(const std::filesystem::path& draft, const std::vector<ResultMap>& maps,
                    std::optional<double> pixelSize, const Progress& progress) {
  Checksums files;
  for (const ResultMap& map : maps) {
    files.try_emplace(map.file);
  }
  const auto write = [&](int index) {
    const ResultMap& map = maps[index];
    writeTiffMap(draft / map.file, map.image, map.unit, pixelSize);
    beginSaving(draft / map.file);
    files.at(map.file) = checksumOf(draft / map.file).value_or("");
  };
  parallelFor(static_cast<int>(maps.size()), write, progress);
  return files;
}

}  // namespace

std::vector<std::string> writeResult(const Workspace& workspace, const Job& job, const ResultExtras& extras,
                                     const Progress& progress) {
  Documents tables = {{"defects.csv", defectsCsv(workspace, job)}};
  for (const ResultGraph& saved : resultGraphs(workspace)) {
    tables[saved.svgFile()] = svgOf(layOut(chartOf(*saved.graph)));
    tables[saved.csvFile()] = graphCsv(*saved.graph);
  }
  std::vector<ResultMap> maps = resultMaps(workspace);
  return publishResultFolder(job.resultFolder, job.input, [&](const std::filesystem::path& draft) {
    const bool hasOneScale = placementOf(workspace) == nullptr || isMerged(workspace);
    Checksums files = writeMaps(draft, maps, hasOneScale ? pixelSizeOf(workspace, job) : std::nullopt,
                                progress.part(0, 0.5));
    addDocuments(draft, tables, files);
    writeDocument(draft / resultFileName,
                  resultJson(workspace, job, maps, files, extras.inputSha256, extras.fingerprint));
    maps.clear();
    if (extras.documents) {
      addDocuments(draft, extras.documents(draft), files);
      writeDocument(draft / resultFileName, withFiles(draft / resultFileName, files));
    }
    progress(1);  // the last chance to cancel
  });
}

std::vector<std::string> replaceDocuments(const std::filesystem::path& folder, const Documents& documents) {
  return publishResultFolder(folder, {}, [&](const std::filesystem::path& draft) {
    Checksums files = filesOfResult(folder).value_or(Checksums());
    std::erase_if(files, [&](const auto& file) {
      return documents.contains(file.first) || file.first.find('/') != std::string::npos;
    });
    for (const auto& [name, checksum] : files) {
      // A file that the user has changed is not copied: publishing keeps it as one of the user's own.
      if (name != resultFileName && is_regular_file(symlink_status(folder / name)) &&
          checksumOf(folder / name) == checksum) {
        copy_file(folder / name, draft / name);
      }
    }
    addDocuments(draft, documents, files);
    writeDocument(draft / resultFileName, withFiles(folder / resultFileName, files));
  });
}

std::vector<std::string> publishDocuments(const std::filesystem::path& folder, const std::string& kind,
                                          const Documents& documents) {
  const std::string index = kind + ".json";
  const auto fill = [&](const std::filesystem::path& draft) {
    Checksums files;
    addDocuments(draft, documents, files);
    files.erase(index);
    writeDocument(draft / index, withFiles(draft / index, files));
  };
  return publishResultFolder(folder, {}, fill, kind);
}

}  // namespace heatwake
