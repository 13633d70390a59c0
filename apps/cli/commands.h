#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "heatwake/core/setup/entry.h"

namespace heatwake::cli {

/// The recording, and what the user says about it.
struct ShotOptions {
  std::filesystem::path input;
  std::optional<std::filesystem::path> setup;
  /// From --set and the flags that stand for a key.
  std::vector<Entry> overrides;
  /// If the shell has made several files of a pattern. `input` then only names them.
  std::vector<std::filesystem::path> listedFiles;
};

/// What the user says of a report's look.
struct ReportOptions {
  std::optional<std::filesystem::path> templateFile;
  std::vector<Entry> changes;  ///< to the template's "units" and "paper"
  std::vector<std::string> views;
};

struct AnalysisOptions {
  std::string recipe = "inspect";
  ShotOptions shot;
  std::optional<std::filesystem::path> out;
  bool noReport = false;
  bool timings = false;
  std::optional<int> threads;
  ReportOptions report;
};

// Each prints its result, and throws if it fails.
void analyse(const AnalysisOptions& options);
void runBatch(const AnalysisOptions& options, bool watches);
/// Throws if the system fails.
void checkStandard(const std::filesystem::path& standard, const AnalysisOptions& options);
/// In these two, `own` is a table of their own flags.
void showPod(const std::filesystem::path& table, const Entry& own,
             const std::optional<std::filesystem::path>& chart, bool asJson);
void showTrial(const AnalysisOptions& options, const Entry& own,
               const std::optional<std::filesystem::path>& chart, bool asJson);
void showInfo(const ShotOptions& shot, bool asJson);
void convert(const ShotOptions& shot, const std::filesystem::path& output, bool counts);
void simulateScene(const std::filesystem::path& sceneFile, const std::filesystem::path& output,
                   bool interior);
void showSteps(const std::optional<std::string>& name);
/// docs/reference/steps.md
void printStepReference();
/// docs/reference/fields.md
void printFieldReference();
/// share/result.schema.json, with the numbers of a defect as they are declared.
void printResultSchema();
void showMaterials(const std::optional<std::string>& name);
void view(const ShotOptions& shot, const std::optional<std::filesystem::path>& screenshot);
/// These two take no recording. `options` is a table of their own flags.
void showPlan(const ShotOptions& shot, Entry options, const std::optional<std::filesystem::path>& chart,
              bool asJson);
void train(const ShotOptions& shot, const Entry& options, const std::filesystem::path& output);
void remakeReport(const std::filesystem::path& folder, const ReportOptions& options);
/// The recording is looked for beside the folder, unless the options name it.
void repeatAnalysis(const std::filesystem::path& folder, AnalysisOptions options);
void compareFolders(const std::filesystem::path& earlier, const std::filesystem::path& later,
                    const std::optional<std::string>& landmarks, const AnalysisOptions& options);
void mergeFolders(const std::vector<std::string>& folders, const std::optional<std::string>& offsets,
                  bool byOverlap, const AnalysisOptions& options);
void runDemo(AnalysisOptions options);

/// Throws InputError if a chart is to have another name.
void requireSvgName(const std::optional<std::filesystem::path>& chart);

/// Runs the command that the words name. Returns the exit status of --help, --version or a usage error.
int runCommandLine(int count, const char* const* words);

}  // namespace heatwake::cli
