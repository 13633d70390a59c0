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

}  // namespace

std::vector<std::string> writeResult(const Workspace& workspace, const Job& job, Documents documents,
                                     const Progress& progress) {
  documents["defects.csv"] = defectsCsv(workspace, job);
  for (const ResultGraph& saved : resultGraphs(workspace)) {
    documents[saved.svgFile()] = svgOf(layOut(figureOf(*saved.graph)));
    documents[saved.csvFile()] = graphCsv(*saved.graph);
  }
  const std::vector<ResultMap> maps = resultMaps(workspace);
  return publishResultFolder(job.resultFolder, job.input, [&](const std::filesystem::path& draft) {
    Checksums files;
    for (const ResultMap& map : maps) {
      writeTiffMap(draft / map.file, map.image, map.unit, pixelSizeOf(workspace, job));
      files[map.file] = checksumOf(draft / map.file).value_or("");
      progress(static_cast<double>(files.size()) / static_cast<double>(maps.size()));
    }
    for (const auto& [name, content] : documents) {
      writeDocument(draft / name, content);
      files[name] = checksumOf(draft / name).value_or("");
    }
    writeDocument(draft / resultFileName, resultJson(workspace, job, maps, files));
    progress(1);  // the last chance to cancel
  });
}

}  // namespace heatwake
