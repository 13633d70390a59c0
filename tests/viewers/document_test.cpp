#include <algorithm>

#include <gmock/gmock.h>

#include "heatwake/core/setup/setup_text.h"
#include "heatwake/core/support/locations.h"
#include "heatwake/io/result/outcome.h"
#include "heatwake/viewers/document/opening.h"
#include "heatwake/viewers/document/project_file.h"
#include "heatwake/viewers/document/recipe_choice.h"
#include "support/input_refusal.h"
#include "support/scratch_folder.h"

namespace heatwake::viewer {
namespace {

using ::testing::HasSubstr;
using testing::inputRefusal;
using testing::ScratchFolder;

TEST(ProjectFile, Version1OpensWhole) {
  const std::filesystem::path folder = HEATWAKE_TESTS_FOLDER "/viewers";
  const Project project = readProject(folder / "project_version_1.heatwake");
  EXPECT_EQ(project.input, folder / "data/panel.seq");
  EXPECT_DOUBLE_EQ(*setupOf(project).specimen.layers.at(0).thickness, 3e-3);
  ASSERT_EQ(project.steps.size(), 5);
  EXPECT_FALSE(project.steps[1].enabled);
  EXPECT_EQ(project.steps[2].arguments.at("shot"), folder.parent_path() / "sound.seq");
  EXPECT_EQ(areaOf(regionsIn(project.steps[4], "outline").at(0)), 50);
  EXPECT_EQ(project.probes, (std::vector<Point>{{12, 30}}));
  EXPECT_EQ(project.ruler, (Segment{Point{5, 31.5}, Point{60, 31.5}}));
}

TEST(ProjectFile, FindsItsDataWhenMovedAlone) {
  const ScratchFolder folder;
  Project project = newProject(folder.write("job/shot ä.tif", "x"));
  project.steps[0].arguments["file"] = folder.write("flat.tif", "x");
  const auto moved = folder.write("else/where/p.heatwake", projectText(project, folder / "job/p.heatwake"));
  EXPECT_TRUE(readProject(moved) == project);
}

TEST(ProjectFile, RefusesALaterVersionAndDamage) {
  const ScratchFolder folder;
  const auto refusalOf = [&](const std::string& text) {
    return inputRefusal([&] { readProject(folder.write("p.heatwake", text)); });
  };
  EXPECT_THAT(refusalOf(R"({"format": "heatwake-project", "version": 2})"), HasSubstr("later heatwake"));
  EXPECT_THAT(refusalOf(R"({"format": "heatwake-project", "version": 1, "input": 3})"), HasSubstr("damaged"));
  EXPECT_THAT(refusalOf("[1, 2"), HasSubstr("damaged"));
}

TEST(ProjectFile, TheExportedSetupReadsBack) {
  const ScratchFolder folder;
  Project project = openDemo().project;
  project.setup["report.notes"] = "two\nlines, \"quoted\" \\ and µ";
  EXPECT_EQ(settingsFrom(folder.write("setup.toml", setupText(project.setup))), project.setup);
}

TEST(Opening, AResultIsAnalysedAgainBesideItsRecordingAndShownAsStoredElsewhere) {
  const ScratchFolder folder;
  const Registry registry = loadPlugins();
  Project project = openDemo().project;
  copy_file(project.input, folder / "moved shot.tif");
  project.input = folder / "moved shot.tif";
  ASSERT_TRUE(addRegion(project, "area", "region", {{0, 0}, {125, 0}, {125, 127}, {0, 127}}));
  const Analysis first = analyse(project, Extent::wholeRecipe, registry);
  exportResult(first, folder / "result", registry);
  const Indications& found = indicationsOf(first.workspace());
  ASSERT_EQ(found.size(), 4);

  const Opened beside = openPath(folder / "result/", registry);
  EXPECT_FALSE(beside.storedOnly) << beside.notice;
  EXPECT_EQ(recipeNameOf(beside.project, registry), "");
  EXPECT_EQ(indicationsOf(analyse(beside.project, beside.extent, registry).workspace()).at(3).depth,
            found[3].depth);

  // The same name and size, and another analysis.
  std::string text = testing::contentOf(folder / "result/result.json");
  const std::string original = text;
  folder.write("result/result.json", text.replace(text.find("100 Hz"), 3, "110"));
  EXPECT_THAT(openPath(folder / "result", registry).notice, HasSubstr("does not give them again"));
  folder.write("result/result.json", original);

  remove(project.input);
  const Opened alone = openPath(folder / "result", registry);
  ASSERT_TRUE(alone.storedOnly);
  const Workspace& stored = alone.analysis->workspace();
  EXPECT_NEAR(indicationsOf(stored).at(3).depth, found[3].depth, 1e-9);
  EXPECT_NEAR(indicationsOf(stored).at(3).area(), found[3].area(), 0.05);
  EXPECT_NEAR(stored.find<Map>("depth")->image(30, 31), first.workspace().find<Map>("depth")->image(30, 31),
              1e-9);
  EXPECT_EQ(describeOutcome(stored).sentences(), describeOutcome(first.workspace()).sentences());
}

TEST(Opening, AResultOfABuiltInRecipeIsNotTakenAsEdited) {
  const ScratchFolder folder;
  const Registry registry = loadPlugins();
  const Project project = openDemo().project;
  exportResult(analyse(project, Extent::wholeRecipe, registry), folder / "result", registry);
  const Project reopened = openPath(folder / "result", registry).project;
  EXPECT_EQ(recipeNameOf(reopened, registry), "inspect");
  EXPECT_EQ(reopened.steps, project.steps);
}

TEST(Analysis, ReadsARecordingAgainThatHasChangedOnDisk) {
  const ScratchFolder folder;
  const Registry registry = loadPlugins();
  const Project project = newProject(folder.write("frame.csv", "8,2,3\n4,5,7\n9,1,1\n"));
  const Analysis first = analyse(project, Extent::importOnly, registry);
  ASSERT_EQ(first.failure, "");
  EXPECT_EQ(analyse(project, Extent::importOnly, registry, first).stages[0].after, first.stages[0].after);
  last_write_time(project.input, last_write_time(project.input) + std::chrono::seconds(5));
  EXPECT_NE(analyse(project, Extent::importOnly, registry, first).stages[0].after, first.stages[0].after);
}

TEST(Review, ADismissedNumberIsNotUsedAgainAndDecisionsStayWithTheirPart) {
  const Registry registry = loadPlugins();
  Project project = openDemo().project;
  const Analysis first = analyse(project, Extent::wholeRecipe, registry);
  addReview(project, "dismiss", {indicationsOf(first.workspace()).back().outline});
  addReview(project, "add", {{{55, 55}, {70, 55}, {70, 70}}});
  EXPECT_EQ(indicationsOf(analyse(project, Extent::wholeRecipe, registry, first).workspace()).back().id, 7);
  EXPECT_TRUE(forAnotherPart(project, project.input) == openDemo().project);
}

TEST(Review, ADecisionThatNoLongerMatchesIsReportedAndNotApplied) {
  Project project = openDemo().project;
  addReview(project, "dismiss", {{{28, 29}, {33, 29}, {33, 34}, {28, 34}}}, {{"note", "a speck"}});
  const Analysis analysis = analyse(project, Extent::wholeRecipe, loadPlugins());
  EXPECT_EQ(indicationsOf(analysis.workspace()).size(), 6);
  EXPECT_THAT(analysis.workspace().warnings, ::testing::Contains(HasSubstr("is not applied")));
}

TEST(Project, AnExcludedAreaHoldsForTheThicknessToo) {
  Project project = newProject("shot.tif");
  const auto excluded = [&] {
    return regionsIn(*std::ranges::find(project.steps, "thickness", &ProjectStep::use), "exclude");
  };
  addRegion(project, areaStepOf(project), "exclude", {{0, 0}, {9, 0}, {0, 9}});
  shareArea(project, "exclude");
  EXPECT_EQ(excluded().size(), 1);
  std::ranges::find(project.steps, "area", &ProjectStep::use)->arguments.clear();
  shareArea(project, "exclude");
  EXPECT_TRUE(excluded().empty());
}

TEST(Project, AnotherMaterialGivesOtherFindingsAndAnotherTitleDoesNot) {
  const Project first = newProject("shot.tif");
  Project later = first;
  later.setup["report.title"] = "Blade 7";
  EXPECT_TRUE(givesSameFindings(first, later));
  later.setup["layers.1.material"] = "cfrp";
  EXPECT_FALSE(givesSameFindings(first, later));
}

}  // namespace
}  // namespace heatwake::viewer
