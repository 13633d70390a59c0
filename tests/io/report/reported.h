#pragma once

#include <sstream>

#include "heatwake/core/pipeline/registry.h"
#include "heatwake/io/output/report_files.h"
#include "io/result/sample_workspace.h"
#include "support/scratch_folder.h"
#include "support/tool.h"

namespace heatwake::testing {

/// A result folder with its report.
class Reported {
 public:
  explicit Reported(const Workspace& workspace, Job job = sampleJob(), const std::string& look = "") {
    job.resultFolder = folder();
    const ReportStyle style = readReportStyle(scratch_.write("look.toml", "version = 1\n" + look));
    writeResult(workspace, job, {[&](const std::filesystem::path& draft) {
                  return reportFiles(readResult(draft, loadPlugins()), style);
                }});
  }

  std::filesystem::path folder() const { return scratch_ / "result"; }
  std::string html() const { return contentOf(folder() / "report.html"); }

  /// The PDF's text as another program reads it, with single spaces between the words. Page 0 stands for all.
  std::string pdfText(int page = 0) const {
    const std::string number = std::to_string(page);
    std::istringstream words(
        outputOf({"pdftotext", "-raw", "-f", number, "-l", number, folder() / "report.pdf", "-"}));
    std::string text;
    for (std::string word; words >> word;) {
      text += word + ' ';
    }
    return text;
  }

 private:
  ScratchFolder scratch_;
};

}  // namespace heatwake::testing
