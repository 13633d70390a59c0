// The grammar of the command line. CLI11 is slow to compile, so no other file includes it.

#include <CLI/CLI.hpp>

#include "commands.h"
#include "heatwake/core/input/input_path.h"
#include "heatwake/core/support/version.h"
#include "heatwake/core/support/words.h"
#include "reference.h"

namespace heatwake::cli {
namespace {

/// What any command may be given.
struct Request {
  AnalysisOptions analysis;
  std::filesystem::path output;
  std::vector<std::string> furtherFiles;
  std::optional<std::filesystem::path> screenshot;
  std::optional<std::string> name;
  std::optional<std::filesystem::path> chart;
  std::filesystem::path result;
  std::optional<std::string> landmarks;
  std::optional<std::string> offsets;
  Entry options;
  bool byOverlap = false;
  bool watches = false;
  bool json = false;
  bool markdown = false;
  bool schema = false;
  bool counts = false;
  bool interior = false;
};

/// Adds an option whose text is taken whole. CLI11 itself would cut a path off at its first space.
template <class Target>
CLI::Option* addText(CLI::App& command, const std::string& name, Target& target, const std::string& help) {
  return command.add_option_function<std::string>(
      name,
      [&target, name](const std::string& text) {
        if (text.empty()) {
          throw InputError("{} is empty; give it a value.", name);
        }
        target = text;
      },
      help);
}

/// Adds a positional argument that must be given.
template <class Target>
void addRequired(CLI::App& command, const std::string& name, Target& target, const std::string& help) {
  addText(command, name, target, help)->required()->type_name("");
}

/// Adds an option that appends KEY=VALUE to the entries.
CLI::Option* addAssignment(CLI::App& command, const std::string& flag, const std::string& key,
                           std::vector<Entry>& entries, const std::string& help) {
  const auto append = [&entries, flag, key](const std::string& value) {
    entries.push_back(parseAssignment(key + "=" + value, flag));
  };
  return command.add_option_function<std::string>(flag, append, help);
}

void addShot(CLI::App& command, ShotOptions& shot) {
  addRequired(command, "INPUT", shot.input,
              "The recording: a file, a folder of frames, or a pattern such as f_*.csv");
  addText(command, "--setup", shot.setup, "What you know of the camera, the heating and the part")
      ->type_name("FILE");
  const auto addKey = [&](const std::string& flag, const std::string& key, const std::string& help) {
    addAssignment(command, flag, key, shot.overrides, help)->type_name("VALUE");
  };
  addKey("--material", "layers.1.material", "Of the top layer, from `heatwake materials`");
  addKey("--thickness", "layers.1.thickness", "Of the top layer, such as 3mm");
  addKey("--frame-rate", "camera.frame_rate", "Such as 50Hz");
  addKey("--pixel-size", "camera.pixel_size", "On the part, such as 0.4mm");
  command.add_option("--set", "A setup key or a step's parameter; may be repeated")
      ->type_name("KEY=VALUE")
      ->expected(1)
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll)
      ->each(
          [&shot](const std::string& assignment) { shot.overrides.push_back(parseAssignment(assignment)); });
}

/// Takes what a shell makes of a pattern. It must be the last of a command's positional arguments.
void addFurtherFiles(CLI::App& command, Request& request) {
  command.add_option("FILES", request.furtherFiles)->group("");
}

/// The analysis options, with INPUT and the further files combined into one list.
const AnalysisOptions& gathered(Request& request) {
  ShotOptions& shot = request.analysis.shot;
  if (!request.furtherFiles.empty()) {
    shot.listedFiles = {shot.input};
    shot.listedFiles.insert(shot.listedFiles.end(), request.furtherFiles.begin(), request.furtherFiles.end());
    shot.input = patternFor(shot.listedFiles);
  }
  return request.analysis;
}

/// After several inputs, OUTPUT holds the second of them, and the output is the last word.
void convertAsRequested(Request& request) {
  if (std::vector<std::string>& further = request.furtherFiles; !further.empty()) {
    further.insert(further.begin(), request.output);
    request.output = further.back();
    further.pop_back();
  }
  convert(gathered(request).shot, request.output, request.counts);
}

void addLook(CLI::App& command, ReportOptions& report) {
  addText(command, "--template", report.templateFile,
          "The report's company, logo and sections; or full, for the whole record")
      ->type_name("FILE");
  addAssignment(command, "--units", "units", report.changes, "Of the report: mm or in")->type_name("NAME");
  addAssignment(command, "--paper", "paper", report.changes, "Of the PDF: a4 or letter")->type_name("NAME");
}

void addResult(CLI::App& command, AnalysisOptions& analysis) {
  addLook(command, analysis.report);
  addText(command, "--out", analysis.out, "The result folder (default: <input's name>-result)")
      ->type_name("DIR");
  command.add_flag("--timings", analysis.timings, "Print how long each step takes");
  command.add_flag("--no-report", analysis.noReport, "Write the result without a report");
  command
      .add_option_function<std::string>(
          "--threads",
          [&analysis](const std::string& number) {
            analysis.threads = parseAssignment("N=" + number, "--threads").integer(1, 4096);
          },
          "Use at most this many threads (default: all cores)")
      ->type_name("N");
}

/// Gives a simulating command the setup's options, but no INPUT. Its own flags go to `request.options`.
CLI::App& addSimulating(CLI::App& command, Request& request,
                        const std::vector<std::pair<std::string, std::string>>& flags) {
  addShot(command, request.analysis.shot);
  command.remove_option(command.get_option("INPUT"));
  for (const auto& [name, help] : flags) {
    addAssignment(command, "--" + name, name, request.options.items, help)->type_name("VALUE");
  }
  return command;
}

void addPlanAndTrain(CLI::App& app, Request& request) {
  CLI::App& plan = addSimulating(
      *app.add_subcommand("plan", "Say whether a shot would find a flaw, and how to record it"), request,
      {{"diameter", "Of the flaw, such as 5mm"},
       {"depth", "Of the flaw, such as 1mm"},
       {"flaw", "disbond (the default), material-loss or inclusion"},
       {"gap", "A disbond's air gap, or an inclusion's thickness (default: 0.1mm)"},
       {"filling", "An inclusion's material"},
       {"energy", "Absorbed from a flash or a long pulse, such as 10kJ/m2"},
       {"flux", "Absorbed from a long pulse, a step or periodic heating, such as 2kW/m2"},
       {"noise", "Of one pixel in one frame (default: 25mK)"},
       {"clutter", "Of a sound part like it, as inspect finds it, such as 0.2% (default: none)"},
       {"frame-size", "Columns and rows (default: 640x512)"},
       {"cold-frames", "How many precede the heating (default: 10)"},
       {"record", "For how long after the heating begins (default: as needed)"}});
  addText(plan, "--chart", request.chart, "Draw the smallest detectable diameter, or the phase contrast")
      ->type_name("FILE.svg");
  plan.add_flag("--json", request.json, "Print JSON");
  plan.callback([&] { showPlan(request.analysis.shot, request.options, request.chart, request.json); });

  CLI::App& training = addSimulating(
      *app.add_subcommand("train", "Train Saintey's estimator on simulated cracks in a part"), request,
      {{"depths", "Such as 0.5mm..2.5mm (default: from a tenth to half of the thickness)"},
       {"diameters", "Such as 2mm..12mm (default: from 0.8 to 5 times the greatest depth)"},
       {"gaps", "Of air (default: 10um..200um)"},
       {"cracks", "How many to train on (default: 240)"}});
  addRequired(training, "OUTPUT", request.output, "The estimator's file, such as steel.toml");
  training.callback([&] { train(request.analysis.shot, request.options, request.output); });
}

void addResultCommands(CLI::App& app, Request& request) {
  AnalysisOptions& analysis = request.analysis;
  CLI::App& report = *app.add_subcommand("report", "Write the report of a result folder");
  addRequired(report, "RESULT_DIR", request.result, "A result folder");
  addLook(report, analysis.report);
  report.add_option("--view", analysis.report.views, "A PNG to show, or a folder of them; may be repeated")
      ->type_name("FILE")
      ->allow_extra_args(false);
  report.callback([&] { remakeReport(request.result, analysis.report); });

  CLI::App& repeat =
      *app.add_subcommand("repeat", "Run a result's analysis again, and check that its numbers are the same");
  addRequired(repeat, "RESULT_DIR", request.result, "A result folder");
  addText(repeat, "INPUT", analysis.shot.input, "Its recording, if that does not lie beside it")
      ->type_name("");
  addResult(repeat, analysis);
  repeat.get_option("--out")->description("The new result folder (default: RESULT_DIR-repeat)");
  repeat.callback([&] { repeatAnalysis(request.result, analysis); });

  CLI::App& compare =
      *app.add_subcommand("compare", "Show what is new and what grew between two results of one part");
  addRequired(compare, "EARLIER", request.result, "A result folder");
  addRequired(compare, "LATER", request.output, "Another");
  addText(compare, "--out", analysis.out, "The comparison's folder (default: LATER-comparison)")
      ->type_name("DIR");
  addText(compare, "--landmarks", request.landmarks,
          "Pixels [[x, y], ...] of the same places: in the earlier view, then the later")
      ->type_name("POINTS");
  addLook(compare, analysis.report);
  compare.callback([&] { compareFolders(request.result, request.output, request.landmarks, analysis); });

  CLI::App& merge = *app.add_subcommand("merge", "Make one result of several views of one part");
  merge.add_option("RESULTS", request.furtherFiles, "The views' result folders")->required()->type_name("");
  addResult(merge, analysis);
  merge.remove_option(merge.get_option("--timings"));
  merge.get_option("--out")->description("The merged result's folder (default: merged-result)");
  addText(merge, "--offsets", request.offsets,
          R"(Without landmarks, where each view's first pixel lies: [["0 mm", "0 mm"], ...])")
      ->type_name("PLACES");
  merge.add_flag("--by-overlap", request.byOverlap, "Or else place them by what their overlaps share");
  merge.callback([&] { mergeFolders(request.furtherFiles, request.offsets, request.byOverlap, analysis); });
}

void addQualifying(CLI::App& app, Request& request) {
  AnalysisOptions& analysis = request.analysis;
  const auto addStudy = [&](CLI::App& command,
                            const std::vector<std::pair<std::string, std::string>>& flags) {
    for (const auto& [name, help] : flags) {
      addAssignment(command, "--" + name, name, request.options.items, help)->type_name("VALUE");
    }
    addText(command, "--chart", request.chart, "Draw it")->type_name("FILE.svg");
    command.add_flag("--json", request.json, "Print JSON");
  };
  const auto addRecipe = [&](CLI::App& command) {
    addText(command, "--recipe", analysis.recipe,
            "A recipe file, or the name of a built-in one (default: inspect)")
        ->type_name("NAME");
  };

  CLI::App& check =
      *app.add_subcommand("check", "Hold a shot of a reference standard against its known flaws");
  addRequired(check, "STANDARD", request.result, "The file that lists them");
  addShot(check, analysis.shot);
  addRecipe(check);
  addResult(check, analysis);
  check.remove_option(check.get_option("--timings"));
  check.remove_option(check.get_option("--no-report"));
  check.get_option("--out")->description("The check's folder (default: <input's name>-check)");
  check.callback([&] { checkStandard(request.result, analysis); });

  CLI::App& pod =
      *app.add_subcommand("pod", "Give the probability of detection from a table of hits or of signals");
  addRequired(pod, "TABLE", request.result, "With the columns size, and hit or signal");
  addStudy(pod, {{"size-scale", "log (the default) or linear"},
                 {"link", "For hits: logit (the default), probit, cloglog or loglog"},
                 {"repeats", "How often each flaw was inspected (default: 1)"},
                 {"threshold", "For signals: above which a flaw is called"},
                 {"floor", "At or below which a signal is only noise"},
                 {"ceiling", "At or above which it is saturated"}});
  pod.callback([&] { showPod(request.result, request.options, request.chart, request.json); });

  CLI::App& trial =
      *app.add_subcommand("trial", "Put simulated flaws into a sound shot, for a model-assisted a90/95");
  addShot(trial, analysis.shot);
  addRecipe(trial);
  addStudy(trial, {{"depths", R"(Such as ["0.5 mm", "1 mm"] (default: four through the wall))"},
                   {"gap", "The disbonds' air gap (default: 0.1mm)"},
                   {"flaws", "How many at each depth (default: 120)"}});
  trial.callback([&] { showTrial(analysis, request.options, request.chart, request.json); });
}

void addCommands(CLI::App& app, Request& request) {
  AnalysisOptions& analysis = request.analysis;

  CLI::App& inspect =
      *app.add_subcommand("inspect", "Find and size the flaws in a shot, and map their depth");
  addShot(inspect, analysis.shot);
  addResult(inspect, analysis);
  addFurtherFiles(inspect, request);
  inspect.callback([&] { analyse(gathered(request)); });

  CLI::App& run = *app.add_subcommand("run", "Run a recipe on a shot");
  addRequired(run, "RECIPE", analysis.recipe, "A recipe file, or the name of a built-in one");
  addShot(run, analysis.shot);
  addResult(run, analysis);
  addFurtherFiles(run, request);
  run.callback([&] { analyse(gathered(request)); });

  CLI::App& batch =
      *app.add_subcommand("batch", "Run a recipe on many shots, skipping those that are up to date");
  addRequired(batch, "RECIPE", analysis.recipe, "A recipe file, or the name of a built-in one");
  addShot(batch, analysis.shot);
  batch.get_option("INPUT")->description(
      "A folder of shots, a text file that lists them, or the shots themselves");
  batch.get_option("--setup")->description("For every shot (default: each one's NAME.toml, if it has one)");
  addResult(batch, analysis);
  batch.remove_option(batch.get_option("--timings"));
  batch.get_option("--out")->description("The batch's folder (default: <input's name>-batch)");
  addFurtherFiles(batch, request);
  batch.add_flag("--watch", request.watches,
                 "Go on, and run it on each shot that is written into the folder");
  batch.callback([&] { runBatch(gathered(request), request.watches); });

  addResultCommands(app, request);
  addQualifying(app, request);

  CLI::App& info = *app.add_subcommand("info", "Say what a recording holds");
  addShot(info, analysis.shot);
  info.add_flag("--json", request.json, "Print JSON");
  addFurtherFiles(info, request);
  info.callback([&] { showInfo(gathered(request).shot, request.json); });

  CLI::App& conversion = *app.add_subcommand("convert", "Write a recording in another format");
  addShot(conversion, analysis.shot);
  addRequired(conversion, "OUTPUT", request.output, "The new file; its extension chooses the format");
  conversion.add_flag("--counts", request.counts, "Write the stored values, without calibration");
  addFurtherFiles(conversion, request);
  conversion.callback([&] { convertAsRequested(request); });

  CLI::App& simulation = *app.add_subcommand("simulate", "Make a shot of a part with known flaws");
  addRequired(simulation, "SCENE", analysis.shot.input,
              "The part, its flaws, the heating and the camera: a TOML file, or a built-in name");
  addRequired(simulation, "OUTPUT", request.output, "The shot; its extension chooses the format");
  simulation.add_flag("--interior", request.interior, "Also write the heat flow inside, for `heatwake view`");
  simulation.callback([&] { simulateScene(analysis.shot.input, request.output, request.interior); });

  CLI::App& viewing = *app.add_subcommand("view", "Open the workstation");
  addShot(viewing, analysis.shot);
  viewing.get_option("INPUT")->required(false)->description("A recording, a project or a result folder");
  addText(viewing, "--screenshot", request.screenshot, "Inspect, save the window as a PNG, and exit")
      ->type_name("FILE");
  viewing.callback([&] { view(analysis.shot, request.screenshot); });

  addPlanAndTrain(app, request);

  CLI::App& steps = *app.add_subcommand("steps", "List the steps, or describe one");
  addText(steps, "NAME", request.name, "A step")->type_name("");
  steps.add_flag("--markdown", request.markdown, "Print all of them as a reference page")->excludes("NAME");
  steps.callback([&] { request.markdown ? printStepReference() : showSteps(request.name); });

  CLI::App& fields = *app.add_subcommand("fields", "Explain the numbers and the flags of a defect");
  fields.add_flag("--schema", request.schema, "Print the JSON Schema of result.json instead");
  fields.callback([&] { request.schema ? printResultSchema() : printFieldReference(); });

  CLI::App& materials = *app.add_subcommand("materials", "List the materials, or give one with its sources");
  addText(materials, "NAME", request.name, "A material")->type_name("");
  materials.callback([&] { showMaterials(request.name); });

  CLI::App& demo = *app.add_subcommand("demo", "Inspect a simulated shot of a coated part");
  addResult(demo, analysis);
  demo.callback([&] { runDemo(analysis); });
}

/// Describes the commands and options that are not hidden.
std::vector<CommandHelp> commandsOf(const CLI::App& app) {
  const auto isShown = [](const auto* item) { return !item->get_group().empty(); };
  std::vector<CommandHelp> commands;
  for (const CLI::App* command : app.get_subcommands(isShown)) {
    commands.push_back({command->get_name(), command->get_description()});
    for (const CLI::Option* option : command->get_options(isShown)) {
      commands.back().options.push_back({option->get_name(),
                                         option->get_expected_max() > 0 ? option->get_type_name() : "",
                                         option->get_description(), option->get_required()});
    }
  }
  return commands;
}

/// Adds the commands that the build (man page) and the shell (completion) call.
void addHiddenCommands(CLI::App& app, Request& request) {
  app.add_subcommand("man-page")->group("")->callback([&] { printManPage(commandsOf(app)); });
  CLI::App& complete = *app.add_subcommand("complete")->group("");
  complete.add_option("WORDS", request.furtherFiles);
  complete.callback([&] { printCompletions(commandsOf(app), request.furtherFiles); });
}

InputError usageError(const CLI::App& app, const CLI::ParseError& error) {
  if (const auto chosen = app.get_subcommands(); !chosen.empty()) {
    return InputError("{}; see `heatwake {} --help`.", error.what(), chosen.front()->get_name());
  }
  const auto commands = namesOf(commandsOf(app), &CommandHelp::name);
  const auto unknown = app.remaining();
  if (unknown.empty()) {
    return InputError("A command is missing; use {}, or see `heatwake --help`.", listed(commands));
  }
  return InputError("\"{}\" is not a command; {}", unknown.front(),
                    suggestion(unknown.front(), commands, "use " + listed(commands)));
}

}  // namespace

int runCommandLine(int count, const char* const* words) {
  CLI::App app("Finds, sizes and maps the flaws in a thermal video of a heated part.", "heatwake");
  app.set_version_flag("--version", "heatwake " + std::string(version()));
  app.require_subcommand(1);
  Request request;
  addCommands(app, request);
  addHiddenCommands(app, request);
  try {
    app.parse(count, words);
  } catch (const CLI::Success& answered) {
    return app.exit(answered);
  } catch (const CLI::ParseError& error) {
    throw usageError(app, error);
  }
  return 0;
}

}  // namespace heatwake::cli
