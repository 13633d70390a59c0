#include <QApplication>
#include <QClipboard>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QMimeData>
#include <QProcess>
#include <QProgressBar>
#include <QTableWidget>
#include <algorithm>
#include <atomic>

#include <nlohmann/json.hpp>

#include "desk.h"
#include "heatwake/core/support/locations.h"
#include "heatwake/io/result/structure.h"
#include "heatwake/viewers/workstation/thermogram.h"

namespace heatwake::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::SizeIs;

class Work : public Desk {
 protected:
  QString copyOfDemo(const std::string& name) {
    create_directories((folder / name).parent_path());
    copy_file(shareFolder() / "demo/coating-disbonds.tif", folder / name);
    return inFolder(name);
  }

  void openFile(const QString& file) {
    answering({withText(file)}, [&] { trigger("open"); });
  }

  void exportAs(const QString& action, const std::string& name) {
    answering({withText(inFolder(name))}, [&] { trigger(action); });
  }

  nlohmann::json resultIn(const std::string& name) const {
    return nlohmann::json::parse(contentOf(folder / name / "result.json"));
  }

  void pressUndo() {
    QTest::keyClick(window.get(), Qt::Key_Z, Qt::ControlModifier);
    settle();
  }
};

TEST_F(Work, AFirstInspectionNeedsOnlyTheForm) {
  openFile(copyOfDemo("shot.tif"));
  skipModelFit();
  EXPECT_EQ(state().picture.values.width, 192);
  EXPECT_FALSE(find<QAction>("exportReport").isEnabled());
  choose("layers.1.material", "ysz");
  QWheelEvent wheel({5, 5}, {}, {}, {0, 120}, Qt::NoButton, {}, Qt::NoScrollPhase, false);
  QCoreApplication::sendEvent(&find<QWidget>("layers.1.material"), &wheel);
  EXPECT_THAT(session().project().setup.at("layers.1.material"), "ysz");
  type("layers.1.thickness", "0.25 mm");
  click("addLayer");
  choose("layers.2.material", "stainless-316");
  type("layers.2.thickness", "2 mm");
  type("camera.frame_rate", "100 Hz");
  // Without pressing Return.
  find<QLineEdit>("camera.pixel_size").setFocus();
  QTest::keyClicks(&find<QLineEdit>("camera.pixel_size"), "0.35 mm");
  QTest::keyClick(window.get(), Qt::Key_F5);
  settle();

  EXPECT_EQ(find<QTableWidget>("defects").rowCount(), 6);
  EXPECT_THAT(find<QLabel>("outcome").text().toStdString(), HasSubstr("6 indications"));
  answering({withText("Seen from above")}, [&] { trigger("addViewToReport"); });
  answering({withText(inFolder("out"))}, [&] { click("exportReportButton"); });
  EXPECT_THAT(contentOf(folder / "out/report.html"), HasSubstr("<figcaption>Seen from above<"));
  EXPECT_THAT(contentOf(folder / "out/report.pdf"), ::testing::StartsWith("%PDF"));

  EXPECT_NEAR(resultIn("out")["defects"][0]["diameter_mm"], 10.12, 0.3);
  EXPECT_TRUE(resultIn("out")["defects"][0]["depth_mm"].is_number());
  EXPECT_THAT(contentOf(folder / "out/report.html"), HasSubstr("6 indications"));
}

TEST_F(Work, AChangeRecomputesOnlyWhatFollowsAndCanBeUndone) {
  openDemo();
  const Product contrast = state().workspace().products.at("contrast");
  chooseStep("segment");
  type("segment.least_contrast", "10");
  EXPECT_THAT(state().indications(), SizeIs(0));
  EXPECT_EQ(state().workspace().products.at("contrast"), contrast);
  EXPECT_TRUE(window->isWindowModified());

  pressUndo();
  EXPECT_THAT(state().indications(), SizeIs(6));
  EXPECT_EQ(find<QLineEdit>("segment.least_contrast").text(), "0.01");
  EXPECT_FALSE(window->isWindowModified());
  trigger("redo");
  EXPECT_EQ(find<QTableWidget>("defects").rowCount(), 0);

  type("segment.false_calls", "many");
  EXPECT_THAT(banner().toStdString(), HasSubstr("segment.false_calls"));
  EXPECT_EQ(find<QLineEdit>("segment.false_calls").text(), "0.01");
}

TEST_F(Work, AThirdPartysStepGetsAFormAndCanBeMovedCancelledAndRemoved) {
  std::atomic<double> seen = 0;
  const auto wait = [&](const StepContext& context) {
    seen = context.argument<double>("gap");
    while (context.argument<bool>("forever")) {
      context.progress(0.5);
      std::this_thread::sleep_for(std::chrono::milliseconds(2));
    }
  };
  Registry registry = loadPlugins();
  registry.add(
      {.name = "mine",
       .version = "1",
       .steps = {{.name = "wait",
                  .summary = "Waits.",
                  .parameters =
                      {{.name = "gap", .summary = "A gap.", .fallback = 1e-3, .dimension = Dimension::length},
                       {.name = "forever",
                        .summary = "Whether to.",
                        .type = ParameterType::flag,
                        .fallback = false}},
                  .run = wait}}});
  newWindow(std::move(registry));
  openDemo();
  chooseStep("size");
  trigger("add wait");
  EXPECT_EQ(find<QLineEdit>("wait.gap").text(), "1 mm");
  type("wait.gap", "250 um");
  EXPECT_DOUBLE_EQ(seen, 250e-6);
  click("stepUp");
  const auto& history = state().workspace().history;
  EXPECT_EQ((std::ranges::find(history, "wait", &StepRun::step) + 1)->step, "size");

  QTest::mouseClick(&find<QWidget>("wait.forever"), Qt::LeftButton, {}, {6, 6});
  EXPECT_TRUE(QTest::qWaitFor(
      [&] { return find<QProgressBar>().isVisible() && find<QProgressBar>().value() > 0; }, 60000));
  EXPECT_FALSE(find<QAction>("exportReport").isEnabled());
  EXPECT_THAT(state().indications(), SizeIs(0));
  QTest::keyClick(window.get(), Qt::Key_Escape);
  settle();
  EXPECT_THAT(banner().toStdString(), HasSubstr("cancelled"));
  EXPECT_EQ(find<QTableWidget>("defects").rowCount(), 0);

  find<QListWidget>("steps").currentItem()->setCheckState(Qt::Unchecked);
  settle();
  EXPECT_THAT(state().indications(), SizeIs(6));
  click("removeStep");
  EXPECT_TRUE(find<QListWidget>("steps").findItems("wait", Qt::MatchExactly).empty());
  window.reset();
}

TEST_F(Work, AFailedOpenDoesNotLeaveAnOldResultForAChangedProject) {
  openDemo();
  session().edit("", [](viewer::Project& project) { project.setup["camera.pixel_size"] = "0.7 mm"; });
  session().open(folder / "absent.tif");
  settle();
  EXPECT_THAT(banner().toStdString(), HasSubstr("absent.tif"));
  EXPECT_TRUE(session().hasResult());
  EXPECT_DOUBLE_EQ(*state().pixelSize(), 0.7e-3);
}

TEST_F(Work, ClosingWaitsForAReportThatIsBeingWritten) {
  openDemo();
  answering({withText(inFolder("out"))}, [&] { find<QAction>("exportReport").trigger(); });
  window->close();
  window.reset();
  EXPECT_THAT(resultIn("out")["defects"], SizeIs(6));
}

TEST_F(Work, DrawnAreasReachTheirSteps) {
  openDemo();
  trigger("regionTool");
  dragAlong({{0, 0}, {125, 127}});
  EXPECT_THAT(state().indications(), SizeIs(4));
  trigger("excludeTool");
  dragAlong({{80, 15}, {110, 48}});
  EXPECT_THAT(state().indications(), SizeIs(3));
  trigger("soundTool");
  dragAlong({{55, 55}, {70, 75}});
  const auto& arguments =
      std::ranges::find(state().workspace().history, "sound-reference", &StepRun::step)->arguments;
  EXPECT_THAT(arguments, ::testing::Contains(::testing::Pair("region", ::testing::HasSubstr("55"))));

  trigger("rulerTool");
  dragAlong({{20, 64}, {120, 64}});
  answering({withText("70 mm")}, [&] { trigger("scaleFromRuler"); });
  EXPECT_NEAR(*state().pixelSize(), 0.7e-3, 0.01e-3);

  trigger("zoneTool");
  dragAlong({{2, 2}, {14, 12}});
  EXPECT_THAT(structureOf(state().workspace()),
              ::testing::ElementsAre(::testing::Field(&Zone::name, "Zone 1")));
}

TEST_F(Work, APersonsDecisionsAreInTheResultAndTheExportedRecipeRepeatsIt) {
  openDemo();
  type("report.operator", "Inspector 7");
  clickAt(squareFlaw);
  answering({withText("a \"label\" <b>")}, [&] { trigger("dismiss"); });
  clickAt(blobFlaw);
  answering({withText("tapped, sounds hollow")}, [&] { trigger("annotate"); });
  trigger("indicationTool");
  dragAlong({{55, 55}, {70, 55}, {70, 70}, {55, 70}});
  exportAs("exportReport", "window");

  const auto result = resultIn("window");
  ASSERT_THAT(result["defects"], SizeIs(6));
  EXPECT_EQ(result["defects"][0]["id"], 2);
  EXPECT_THAT(result["warnings"].dump(), HasSubstr("was dismissed by Inspector 7: a \\\"label\\\" <b>"));
  EXPECT_THAT(result["defects"][2]["flag_meanings"].dump(), HasSubstr("sounds hollow"));
  EXPECT_EQ(result["defects"][5]["flags"][0], "added-by-person");
  EXPECT_NEAR(result["defects"][5]["area_px"], 225, 20);
  EXPECT_TRUE(result["defects"][5]["depth_mm"].is_null());

  exportAs("exportRecipe", "it's mine.toml");
  const QString command = QApplication::clipboard()->text().replace(0, 8, HEATWAKE_PROGRAM) + " --out '" +
                          inFolder("shell") + "' >/dev/null 2>&1";
  ASSERT_EQ(QProcess::execute("/bin/sh", {"-c", command}), 0) << command.toStdString();
  EXPECT_EQ(resultIn("shell")["defects"], result["defects"]);
  EXPECT_EQ(resultIn("shell")["warnings"], result["warnings"]);
}

TEST_F(Work, AProjectIsSavedOnRequestAndSurvivesBeingMovedWithItsData) {
  openFile(copyOfDemo("job/data/shot.tif"));
  skipModelFit();
  answering({withText(QString::fromStdString(shareFolder() / "demo/coating-disbonds.toml"))},
            [&] { trigger("loadSetup"); });
  trigger("regionTool");
  dragAlong({{0, 0}, {125, 127}});
  trigger("probeTool");
  clickAt(soundPlace);
  answering({withButton("Cancel")}, [&] { EXPECT_FALSE(window->close()); });
  viewer::Project saved = session().project();
  answering({withButton("Save"), withText(inFolder("job/panel 3.2"))}, [&] { EXPECT_TRUE(window->close()); });

  rename(folder / "job", folder / "archive");
  newWindow();
  EXPECT_EQ(find<QListWidget>("recent").item(0)->text(), inFolder("job/panel 3.2.heatwake"));
  QMimeData dropped;
  dropped.setUrls({QUrl::fromLocalFile(inFolder("archive/panel 3.2.heatwake"))});
  QDragEnterEvent enter({500, 300}, Qt::CopyAction, &dropped, Qt::LeftButton, {});
  QDropEvent drop({500, 300}, Qt::CopyAction, &dropped, Qt::LeftButton, {});
  QCoreApplication::sendEvent(window.get(), &enter);
  QCoreApplication::sendEvent(window.get(), &drop);
  settle();
  saved.input = folder / "archive/data/shot.tif";
  EXPECT_TRUE(session().project() == saved);
  EXPECT_THAT(state().indications(), SizeIs(4));
  EXPECT_FALSE(window->isWindowModified());
}

TEST_F(Work, ErrorsAreSaidAndTheProgramCarriesOn) {
  openDemo();
  openFile(QString::fromStdString(folder.write("junk.heatwake", "no project")));
  EXPECT_THAT(banner().toStdString(), HasSubstr("junk.heatwake"));
  EXPECT_THAT(state().indications(), SizeIs(6));

  type("layers.1.thickness", "3 kg");
  EXPECT_THAT(banner().toStdString(), HasSubstr("layers.1.thickness"));
  EXPECT_EQ(find<QTableWidget>("defects").rowCount(), 0);
  EXPECT_EQ(state().picture.values.width, 192);
  pressUndo();
  EXPECT_EQ(banner(), "");
  EXPECT_THAT(state().indications(), SizeIs(6));

  exportAs("exportFlaws", "flaws.obj");
  EXPECT_THAT(banner().toStdString(), HasSubstr(".stl"));
  EXPECT_FALSE(exists(folder / "flaws.obj"));

  openFile(QString::fromStdString(folder.write("frames.bin", std::string(600, '\x01'))));
  EXPECT_THAT(banner().toStdString(), HasSubstr("frames.bin"));
  for (const int tab : {1, 2, 3, 0}) {
    chooseTab("viewTabs", tab);
  }
  for (const auto& [key, value] :
       {std::pair{"input.width", "10"}, {"input.height", "6"}, {"input.sample_type", "uint8"}}) {
    choose("addKey", key);
    type(key, value);
  }
  EXPECT_EQ(state().timeline.times.size(), 10) << banner().toStdString();
}

TEST_F(Work, LimitsAreEditedAndAStandardIsChecked) {
  openDemo();
  click("offer.limits.1.max_count");
  type("limits.1.max_diameter", "1 mm");
  type("limits.1.name", "Grade A");
  click("offer.acceptance.max_window_share");
  type("acceptance.min_separation", "2 mm");
  press(Qt::Key_F5);
  settle();
  answering({withText(inFolder("out"))}, [&] { click("exportReportButton"); });
  EXPECT_THAT(contentOf(folder / "out/report.html"), HasSubstr("above the limit of 1 mm for “Grade A”"));

  std::string standard = "version = 1\n";
  const double scale = 1e3 * *state().pixelSize();
  for (const Indication& flaw : state().indications()) {
    standard += fmt::format("[[flaws]]\nat = ['{} mm', '{} mm']\ndiameter = '{} mm'\n",
                            -scale * flaw.centre().y, scale * flaw.centre().x, scale * flaw.diameter());
  }
  answering(
      {withText(QString::fromStdString(folder.write("panel.toml", standard))), withText(inFolder("check"))},
      [&] { trigger("checkStandard"); });
  EXPECT_THAT(banner().toStdString(), HasSubstr("The system passes"));
  EXPECT_TRUE(exists(folder / "panel.checks.toml"));
}

TEST_F(Work, ViewsAnimationsAndSurfacesAreExported) {
  openDemo();
  choose("colourMap", "Grey");
  const QImage shown = find<viewer::Thermogram>().grab().toImage();
  exportAs("exportView", "view.png");
  EXPECT_TRUE(QImage(inFolder("view.png")) == shown);
  exportAs("exportChart", "chart.png");
  EXPECT_GT(QImage(inFolder("chart.png")).width(), 300);
  const int frame = state().frame;
  exportAs("exportAnimation", "cooling.mp4");
  EXPECT_EQ(banner(), "");
  EXPECT_THAT(contentOf(folder / "cooling.mp4"), HasSubstr("moov"));
  EXPECT_GT(file_size(folder / "cooling.mp4"), 50000);
  EXPECT_EQ(state().frame, frame);
  exportAs("exportFlaws", "flaws.stl");
  EXPECT_THAT(contentOf(folder / "flaws.stl"), HasSubstr("facet normal"));
  chooseTab("viewTabs", 1);
  exportAs("exportView", "part.png");
  EXPECT_GT(countPixels(QImage(inFolder("part.png")),
                        [](const QColor& colour) { return colour.hsvSaturation() > 100; }),
            2000);
}

TEST_F(Work, TheCommandLineTakesAScreenshotOrSaysWhyNot) {
  const auto run = [&](const QStringList& words, const QString& display) {
    QProcess program;
    auto environment = QProcessEnvironment::systemEnvironment();
    environment.insert("DISPLAY", display);
    program.setProcessEnvironment(environment);
    program.start(HEATWAKE_PROGRAM, QStringList("view") + words);
    program.waitForFinished(200000);
    return std::pair(program.exitStatus() == QProcess::NormalExit ? program.exitCode() : -1,
                     program.readAllStandardError().toStdString());
  };
  const QString display = qEnvironmentVariable("DISPLAY");
  EXPECT_EQ(run({copyOfDemo("shot.tif"), "--pixel-size", "0.35mm", "--set", "characterise.enabled=false",
                 "--screenshot", inFolder("window.png")},
                display)
                .first,
            0);
  const QImage shot(inFolder("window.png"));
  EXPECT_NEAR(shot.width(), 1600, 2);
  EXPECT_GT(countPixels(shot, [](const QColor& colour) { return colour.red() > 230 && colour.blue() < 170; }),
            5000);
  EXPECT_THAT(run({inFolder("absent.tif"), "--screenshot", inFolder("none.png")}, display),
              ::testing::Pair(2, HasSubstr("absent.tif")));
  EXPECT_THAT(run({}, ""), ::testing::Pair(2, HasSubstr("needs a display")));
}

}  // namespace
}  // namespace heatwake::testing
