#include "heatwake/io/result/write_result.h"

#include <cerrno>
#include <fstream>

#include "heatwake/io/formats/tiff_map.h"
#include "heatwake/io/report/line_figure.h"
#include "heatwake/io/report/svg.h"
#include "heatwake/io/result/defects_csv.h"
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
    create_directory((draft / name).parent_path());
    writeDocument(draft / name, content);
    files[name] = checksumOf(draft / name).value_or("");
  }
}

}  // namespace

std::vector<std::string> writeResult(const Workspace& workspace, const Job& job, const ResultExtras& extras,
                                     const Progress& progress) {
  Documents tables = {{"defects.csv", defectsCsv(workspace, job)}};
  for (const ResultGraph& saved : resultGraphs(workspace)) {
    tables[saved.svgFile()] = svgOf(layOut(figureOf(*saved.graph)));
    tables[saved.csvFile()] = graphCsv(*saved.graph);
  }
  const std::vector<ResultMap> maps = resultMaps(workspace);
  return publishResultFolder(job.resultFolder, job.input, [&](const std::filesystem::path& draft) {
    Checksums files;
    for (const ResultMap& map : maps) {
      writeTiffMap(draft / map.file, map.image, map.unit, pixelSizeOf(workspace, job));
      files[map.file] = checksumOf(draft / map.file).value_or("");
      progress(0.5 * static_cast<double>(files.size()) / static_cast<double>(maps.size()));
    }
    addDocuments(draft, tables, files);
    writeDocument(draft / resultFileName, resultJson(workspace, job, maps, files, extras.inputSha256));
    if (extras.documents) {
      addDocuments(draft, extras.documents(draft), files);
      writeDocument(draft / resultFileName, withFiles(draft, files));
    }
    progress(1);  // the last chance to cancel
  });
}

std::vector<std::string> replaceDocuments(const std::filesystem::path& folder, const Documents& documents,
                                          const std::function<bool(const std::string&)>& isStale) {
  return publishResultFolder(folder, {}, [&](const std::filesystem::path& draft) {
    Checksums files = filesOfResult(folder).value_or(Checksums());
    std::erase_if(files, [&](const auto& file) {
      return isStale(file.first) || file.first.find('/') != std::string::npos;
    });
    for (const auto& [name, checksum] : files) {
      // One that the user has changed is not this result's any more, and stays by itself.
      if (name != resultFileName && is_regular_file(symlink_status(folder / name)) &&
          checksumOf(folder / name) == checksum) {
        copy_file(folder / name, draft / name);
      }
    }
    addDocuments(draft, documents, files);
    writeDocument(draft / resultFileName, withFiles(folder, files));
  });
}

}  // namespace heatwake
