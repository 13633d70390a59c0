#include <QApplication>
#include <QComboBox>
#include <QDialog>
#include <QDockWidget>
#include <QLabel>
#include <QLineEdit>
#include <QProcess>
#include <QPushButton>
#include <QSlider>
#include <QSpinBox>
#include <QTableWidget>
#include <QTextBrowser>

#include <vtkCamera.h>

#include "desk.h"
#include "heatwake/core/support/locations.h"
#include "heatwake/io/result/outcome.h"
#include "heatwake/io/result/stored_result.h"
#include "heatwake/viewers/workstation/chart_view.h"
#include "heatwake/viewers/workstation/scene_view.h"
#include "heatwake/viewers/workstation/theme.h"
#include "heatwake/viewers/workstation/thermogram.h"

namespace heatwake::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::SizeIs;

class Looking : public Desk {
 protected:
  const std::filesystem::path demo = shareFolder() / "demo/coating-disbonds.tif";

  std::string textOf(const char* label) { return find<QLabel>(label).text().toStdString(); }
  float valueAt(Point pixel) { return state().picture.values(pixel.x, pixel.y); }

  QPoint onCanvas(Point pixel, double z) {
    vtkRenderer& renderer = *find<viewer::SceneView>().scene().renderer();
    renderer.SetWorldPoint(0.35 * pixel.x, -0.35 * pixel.y, z, 1);
    renderer.WorldToDisplay();
    return QPointF(renderer.GetDisplayPoint()[0],
                   find<QWidget>("canvas").height() - renderer.GetDisplayPoint()[1])
        .toPoint();
  }
  QColor seenAt(Point pixel, double z) {
    return find<viewer::SceneView>().capture().pixelColor(onCanvas(pixel, z));
  }
};

TEST_F(Looking, ARecordingOpensAfterItsFlashAndFlawsShowBeforeTheyAreMeasured) {
  session().open(demo);
  settle();
  EXPECT_GT(valueAt(squareFlaw), valueAt(soundPlace) + 0.5);
  skipModelFit();
  std::size_t shownEarly = 0;
  QObject::connect(&session(), &viewer::Session::viewChanged, [&] {
    shownEarly = std::max(shownEarly, state().indications().empty() ? state().candidates.size() : 0);
  });
  press(Qt::Key_F5);
  EXPECT_EQ(shownEarly, 6);
  EXPECT_THAT(state().candidates, SizeIs(0));

  auto& pictures = find<QComboBox>("channel");
  EXPECT_EQ(pictures.itemText(0), "MOST USEFUL");
  for (const char* title : {"Contrast", "Depth", "TSR, second derivative"}) {
    EXPECT_THAT(pictures.findText(title), ::testing::AllOf(::testing::Gt(0), ::testing::Lt(9))) << title;
  }
}

TEST_F(Looking, TheDepthSliderShowsADepthAndLimitsTheSearch) {
  openDemo();
  auto& slider = find<QSlider>("depthSlider");
  const auto slideTo = [&](double millimetres) {
    QTest::keyClick(&slider, Qt::Key_Home);
    for (int step = 0; step < 100 && std::stod(textOf("depthLabel").substr(6)) < millimetres; ++step) {
      QTest::keyClick(&slider, Qt::Key_Right);
    }
    settle();
  };
  slideTo(0.25);
  EXPECT_EQ(session().look().channel, viewer::firstDerivativeChannel);
  EXPECT_GT(valueAt(squareFlaw), valueAt(soundPlace) + 0.1);

  slideTo(0.6);
  trigger("depthOfInterest");
  EXPECT_THAT(state().indications(), SizeIs(6));
  EXPECT_THAT(describeOutcome(state().workspace()).gaps,
              ::testing::Contains(HasSubstr("limited to a depth of 0.6")));
  trigger("depthOfInterest");
  EXPECT_THAT(describeOutcome(state().workspace()).gaps,
              ::testing::Not(::testing::Contains(HasSubstr("limited"))));
}

TEST_F(Looking, ThePictureLiesOnThePartWhichIsCutWhereItIsDragged) {
  openDemo();
  clickAt(soundPlace);
  choose("colourMap", "Viridis");
  const QColor flat = colourAt({5, 122});
  chooseTab("viewTabs", 1);
  find<QSpinBox>("exaggeration").setValue(8);
  const auto isAlike = [](const QColor& one, const QColor& other) {
    return std::abs(one.red() - other.red()) + std::abs(one.blue() - other.blue()) < 30;
  };
  EXPECT_TRUE(isAlike(seenAt({5, 122}, 0), flat));
  const QColor flaw = seenAt(blobFlaw, -2);
  click("seeThrough");
  EXPECT_FALSE(isAlike(seenAt(blobFlaw, -2), flaw));

  click("section");
  EXPECT_FALSE(isAlike(seenAt({5, 122}, 0), flat)) << "the front is cut away";
  drag(find<QWidget>("canvas"), {onCanvas({100, 64}, -9), onCanvas({100, 80}, -9), onCanvas({100, 98}, -9)});
  EXPECT_NEAR(state().line()[0].y, 98, 1);

  QApplication::setActiveWindow(window.get());
  find<QWidget>("canvas").setFocus();
  press(Qt::Key_2);
  EXPECT_NEAR(onCanvas({10, 10}, 0).x(), onCanvas({10, 110}, -9).x(), 1);
  EXPECT_LT(onCanvas({10, 10}, 0).y(), onCanvas({10, 110}, 0).y()) << "from the top, as the camera saw it";
}

TEST_F(Looking, TheWindowFitsASmallLaptop) {
  const QSize room(1280, 680);  // what the desktop's bars leave of 1366 x 768
  window->resize(room);
  openDemo();
  EXPECT_EQ(window->width(), room.width());
  EXPECT_EQ(window->height(), room.height());
}

TEST_F(Looking, ThePictureHasMostOfTheWindowAndPanelsKeepTheirPlaces) {
  window->resize(1600, 900);
  openDemo();
  session().say({});
  settle();
  const QSize picture = find<viewer::Thermogram>().size();
  EXPECT_GT(picture.width() * picture.height(), window->width() * window->height() / 2);
  press(Qt::Key_F9);
  EXPECT_GT(find<viewer::Thermogram>().width(), picture.width() + 300);
  press(Qt::Key_F9);
  EXPECT_EQ(find<viewer::Thermogram>().size(), picture);

  click("qt_dockwidget_closebutton");
  const auto isClosed = [](const QDockWidget* panel) { return panel->isHidden(); };
  const auto closed = std::ranges::count_if(window->findChildren<QDockWidget*>(), isClosed);
  window->close();
  newWindow();
  openDemo();
  EXPECT_EQ(std::ranges::count_if(window->findChildren<QDockWidget*>(), isClosed), closed);
  trigger("resetPanels");
  EXPECT_EQ(std::ranges::count_if(window->findChildren<QDockWidget*>(), isClosed), closed - 1);

  const auto paper = [&] { return find<viewer::ChartView>().capture().pixelColor(2, 2).lightness(); };
  trigger("darkTheme");
  EXPECT_LT(paper(), 60);
  EXPECT_TRUE(viewer::isDarkTheme());
  trigger("darkTheme");
  EXPECT_GT(paper(), 240);
}

TEST_F(Looking, HelpHasTheManualAndTheKeys) {
  trigger("helpKeys");
  EXPECT_THAT(find<QTextBrowser>("keyList").toPlainText().toStdString(), HasSubstr("Next undecided"));
  trigger("helpDecisions");
  EXPECT_THAT(find<QTextBrowser>("manual").toPlainText().toStdString(),
              ::testing::StartsWith("When the answer is wrong"));
}

TEST_F(Looking, AReportIsExportedAgainAndComparedWith) {
  openDemo();
  answering({withText(inFolder("out"))}, [&] { trigger("exportReport"); });
  clickAt(squareFlaw);
  answering({withText("a label")}, [&] { press(Qt::Key_Delete); });
  answering({withButton("Keep both")}, [&] { press(Qt::Key_E, Qt::ControlModifier); });
  EXPECT_THAT(indicationsOf(readResult(folder / "out", session().registry()).workspace), SizeIs(6));

  // The value that is being typed starts a new analysis, for which the export waits.
  trigger("undo");
  showPanel("Setup");
  find<QLineEdit>("report.serial").setFocus();
  QTest::keyClicks(&find<QLineEdit>("report.serial"), "SN-7");
  answering({withButton("Replace")}, [&] { press(Qt::Key_E, Qt::ControlModifier); });
  settle();
  EXPECT_THAT(contentOf(folder / "out-2/report.html"), HasSubstr("SN-7"));

  clickAt(squareFlaw);
  answering({withText("a label")}, [&] { press(Qt::Key_Delete); });
  answering({withText(inFolder("out"))}, [&] { trigger("compare"); });
  auto& changes = find<QTableWidget>("changeTable");
  ASSERT_TRUE(changes.isVisible());
  EXPECT_THAT(textOf("changes"), HasSubstr("1 "));
  clickAt(soundPlace);
  QTest::mouseClick(changes.viewport(), Qt::LeftButton, {},
                    changes.visualItemRect(changes.item(1, 0)).center());
  EXPECT_NE(state().probe, soundPlace);
  answering({withText(inFolder("changes"))}, [&] { trigger("exportComparison"); });
  EXPECT_THAT(contentOf(folder / "changes/comparison.json"), HasSubstr("not found again"));
  click("endComparison");
  EXPECT_FALSE(changes.isVisible());
}

TEST_F(Looking, ABatchIsLookedThroughWithTheArrowKeys) {
  create_directory(folder / "shots");
  for (const char* name : {"a.tif", "c.tif"}) {
    copy_file(demo, folder / "shots" / name);
  }
  folder.write("shots/b.tif", "no recording");
  QProcess::execute(HEATWAKE_PROGRAM, {"batch", "pct", inFolder("shots"), "--out", inFolder("batch")});
  answering({withText(inFolder("batch"))}, [&] { trigger("openFolder"); });
  auto& shots = find<QTableWidget>("shots");
  ASSERT_EQ(shots.rowCount(), 3);
  EXPECT_TRUE(shots.isVisible());
  EXPECT_EQ(state().analysis->job.input.filename(), "a.tif");
  QTest::keyClick(&shots, Qt::Key_Down);
  QTest::keyClick(&shots, Qt::Key_Down);
  settle();
  EXPECT_EQ(state().analysis->job.input.filename(), "c.tif");

  folder.write("batch/batch.json", R"({"format": "heatwake-batch", "version": 1, "shots": [{}]})");
  answering({withText(inFolder("batch"))}, [&] { trigger("openFolder"); });
  EXPECT_THAT(banner().toStdString(), HasSubstr("damaged"));
}

}  // namespace
}  // namespace heatwake::testing
