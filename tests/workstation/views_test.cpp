#include <QComboBox>
#include <QDropEvent>
#include <QHeaderView>
#include <QLabel>
#include <QMimeData>
#include <QProcess>
#include <QSlider>
#include <QSpinBox>
#include <QTableWidget>

#include <vtkRenderer.h>

#include "desk.h"
#include "heatwake/viewers/workstation/chart_view.h"
#include "heatwake/viewers/workstation/heat_flow_view.h"
#include "heatwake/viewers/workstation/heat_flow_window.h"
#include "heatwake/viewers/workstation/scene_view.h"
#include "heatwake/viewers/workstation/thermogram.h"

namespace heatwake::testing {
namespace {

using Views = Desk;
using ::testing::HasSubstr;

bool isVivid(const QColor& colour) { return colour.hsvSaturation() > 100; }

bool isSelectionBlue(const QColor& colour) {
  return colour.red() < 60 && colour.green() > 130 && colour.blue() > 200;
}

TEST_F(Views, TheThermogramShowsFlawsBrightAndFollowsItsLook) {
  openDemo();
  EXPECT_GT(colourAt(squareFlaw).lightness(), colourAt(soundPlace).lightness() + 80);
  choose("colourMap", "Grey");
  EXPECT_EQ(colourAt(squareFlaw).hsvSaturation(), 0);
  type("rangeLow", "-100");
  type("rangeHigh", "100");
  EXPECT_NEAR(colourAt(soundPlace).red(), 128, 2);

  choose("channel", "Depth");
  EXPECT_FALSE(session().look().fixedRange);
  clickAt(squareFlaw);
  QEvent leave(QEvent::Leave);
  QCoreApplication::sendEvent(&find<viewer::Thermogram>(), &leave);
  EXPECT_THAT(find<viewer::Thermogram>().readout().toStdString(),
              ::testing::ContainsRegex("0\\.2[45][0-9]* mm"));
}

TEST_F(Views, ScrubbingAndPlayingMoveOneCursor) {
  openDemo();
  auto& slider = find<QSlider>("timeSlider");
  slider.setValue(slider.maximum() / 2);
  const int middleInLogTime = state().frame;
  EXPECT_LT(middleInLogTime, 30);
  EXPECT_DOUBLE_EQ(*find<viewer::ChartView>().chart().cursor, state().age());
  choose("timeAxis", "Linear time");
  EXPECT_EQ(state().frame, middleInLogTime);
  slider.setValue(slider.maximum() / 2);
  EXPECT_NEAR(state().frame, 100, 1);
  QTest::keyClick(window.get(), Qt::Key_Space);
  EXPECT_TRUE(QTest::qWaitFor([&] { return state().frame > 103; }, 60000));
}

TEST_F(Views, TwoPanesZoomAndPanTogether) {
  openDemo();
  trigger("sideBySide");
  auto& first = find<viewer::Thermogram>();
  const auto& second = find<viewer::Thermogram>({}, &find<QWidget>("secondPane"));
  ASSERT_TRUE(second.isVisible());
  const Point probe = state().probe;
  const double fitted = first.toWidget().m11();
  const QPoint anchor = screenPlaceOf(squareFlaw);
  QWheelEvent wheel(anchor, first.mapToGlobal(anchor), {}, {0, 480}, Qt::NoButton, {}, Qt::NoScrollPhase,
                    false);
  QCoreApplication::sendEvent(&first, &wheel);
  EXPECT_GT(first.toWidget().m11(), 2 * fitted);
  EXPECT_LE((screenPlaceOf(squareFlaw) - anchor).manhattanLength(), 3);
  dragAlong({squareFlaw, {squareFlaw.x + 10, squareFlaw.y}});
  EXPECT_NEAR(screenPlaceOf(squareFlaw).x() - anchor.x(), 10 * first.toWidget().m11(), 4);
  EXPECT_NEAR(second.toWidget().dx(), first.toWidget().dx(), 2);
  EXPECT_EQ(state().probe, probe);
}

TEST_F(Views, TheTableSortsByNumberAndSharesTheSelection) {
  click("demoButton");
  auto& table = find<QTableWidget>("defects");
  clickAt(soundPlace);
  const int bluePixels = countPixels(find<viewer::Thermogram>().grab().toImage(), isSelectionBlue);
  QHeaderView& header = *table.horizontalHeader();
  QTest::mouseClick(header.viewport(), Qt::LeftButton, {}, {header.sectionViewportPosition(3) + 20, 8});
  EXPECT_TRUE(table.item(0, 3)->text().startsWith("3.9")) << table.item(0, 3)->text().toStdString();
  EXPECT_TRUE(table.item(5, 3)->text().startsWith("10."));

  clickAt(squareFlaw);
  EXPECT_EQ(state().selected, 1);
  EXPECT_EQ(table.selectedItems().front()->row(), 5);
  EXPECT_GT(countPixels(find<viewer::Thermogram>().grab().toImage(), isSelectionBlue), bluePixels + 200);
  QTest::mouseClick(table.viewport(), Qt::LeftButton, {}, table.visualItemRect(table.item(0, 0)).center());
  EXPECT_EQ(state().selected, 2);
  EXPECT_EQ(state().indicationAt(state().probe), state().selection());
  clickAt(soundPlace);
  EXPECT_TRUE(table.selectedItems().empty());
}

TEST_F(Views, EveryChartIsDrawnForTheSelectedFlaw) {
  openDemo();
  trigger("probeTool");
  clickAt(soundPlace);
  trigger("rulerTool");
  dragAlong({{5, 31}, {60, 31}});
  clickAt(squareFlaw);
  auto& charts = find<viewer::ChartView>();
  EXPECT_THAT(charts.chart().series, ::testing::Contains(::testing::Field(&Series::name, "P1")));
  for (int tab = 0; tab < 9; ++tab) {
    choose("chartList", find<QComboBox>("chartList").itemText(tab));
    EXPECT_GE(charts.chart().series.size(), 2) << tab;
    EXPECT_GT(countPixels(charts.capture(), isVivid), 60) << tab;
  }
  EXPECT_THAT(charts.chart().x.label, HasSubstr("ruler"));
}

TEST_F(Views, AClickInThePartSelectsTheFlawEverywhere) {
  openDemo();
  clickAt(soundPlace);
  chooseTab("viewTabs", 1);
  auto& view = find<viewer::SceneView>();
  auto& canvas = find<QWidget>("canvas");
  find<QSpinBox>("exaggeration").setValue(8);
  vtkRenderer& renderer = *view.scene().renderer();
  renderer.SetWorldPoint(0.35 * blobFlaw.x, -0.35 * blobFlaw.y, -0.25 * 8, 1);
  renderer.WorldToDisplay();
  const QPoint place(renderer.GetDisplayPoint()[0], canvas.height() - renderer.GetDisplayPoint()[1]);
  const QImage before = view.capture();
  EXPECT_TRUE(isVivid(before.pixelColor(place)));

  QTest::mouseClick(&canvas, Qt::LeftButton, {}, place);
  settle();
  EXPECT_EQ(state().selected, 4);
  EXPECT_EQ(find<QTableWidget>("defects").selectedItems().front()->text(), "4");
  EXPECT_GT(countPixels(view.capture(), isSelectionBlue), countPixels(before, isSelectionBlue) + 200);

  const auto isGreenish = [](const QColor& colour) {
    return colour.green() > colour.red() + 25 && colour.green() > colour.blue();
  };
  click("section");
  EXPECT_GT(countPixels(view.capture(), isGreenish), countPixels(before, isGreenish) + 1000);
}

TEST_F(Views, TheVolumeShowsEachOfItsPartsAndTheReliefMoves) {
  openDemo();
  chooseTab("viewTabs", 2);
  auto& view = find<viewer::SceneView>();
  const auto warmPixels = [&] {
    return countPixels(view.capture(),
                       [](const QColor& colour) { return colour.red() > colour.blue() + 40; });
  };
  click("volume");
  click("isosurface");
  clickAt(squareFlaw);
  const int bare = warmPixels();
  for (const char* part : {"volume", "isosurface", "slices"}) {
    click(part);
    EXPECT_GT(warmPixels(), bare + 1000) << part;
    click(part);
  }

  chooseTab("viewTabs", 3);
  const QImage early = view.capture();
  EXPECT_GT(countPixels(early, isVivid), 3000);
  find<QSlider>("timeSlider").setValue(9500);
  EXPECT_NE(view.capture(), early);
}

TEST_F(Views, TheHeatFlowPlaysInAChosenSection) {
  const auto scene = folder.write("scene.toml", R"(
    camera = {width = 30, height = 20, frames = 30, frame_rate = "50 Hz", pixel_size = "0.5 mm"}
    excitation = {energy = "10 kJ/m2"}
    layers = [{thickness = "3 mm", material = "mild-steel"}]
    flaws = [{kind = "crack", centre = ["4 mm", "3 mm"], diameter = "5.2 mm", depth = "1 mm"},
             {kind = "hole", centre = ["11 mm", "7 mm"], diameter = "4 mm", depth = "2 mm"}])");
  const QString interior = inFolder("shot.interior.h5");
  ASSERT_EQ(
      QProcess::execute(HEATWAKE_PROGRAM, {"simulate", scene.c_str(), inFolder("shot.npy"), "--interior"}),
      0);
  EXPECT_EQ(QProcess::execute(HEATWAKE_PROGRAM, {"view", interior, "--screenshot", inFolder("flow.png")}), 0);
  const auto isFlawGreen = [](const QColor& colour) { return colour.green() > 200 && colour.red() < 60; };
  EXPECT_GT(countPixels(QImage(inFolder("flow.png")), isFlawGreen), 300);

  QMimeData dropped;
  dropped.setUrls({QUrl::fromLocalFile(interior)});
  QDragEnterEvent enter({500, 300}, Qt::CopyAction, &dropped, Qt::LeftButton, {});
  QDropEvent drop({500, 300}, Qt::CopyAction, &dropped, Qt::LeftButton, {});
  QCoreApplication::sendEvent(window.get(), &enter);
  QCoreApplication::sendEvent(window.get(), &drop);
  settle();
  auto& flow = find<viewer::HeatFlowWindow>();
  const auto seenAt = [&](double share, double depth) {
    const QRectF frame = flow.view().sectionFrame();
    return flow.view().grab().toImage().pixelColor(frame.left() + share * frame.width(),
                                                   frame.top() + depth / 3 * frame.height());
  };
  // It opens on the crack, which dams the heat.
  EXPECT_EQ(find<QLabel>("flowPlaceLabel").text(), "at y = 3.00 mm");
  constexpr double crackShare = 8.5 / 30;
  EXPECT_TRUE(isFlawGreen(seenAt(crackShare, 1)));
  EXPECT_GT(seenAt(crackShare, 0.9).lightness(), seenAt(crackShare, 1.1).lightness() + 100);

  choose("flowShading", "Rise, on one scale");
  auto& moment = find<QSlider>("flowMoment");
  moment.setValue(0);
  const int cold = seenAt(0.9, 2.5).lightness();
  moment.setValue(moment.maximum());
  EXPECT_GT(seenAt(0.9, 2.5).lightness(), cold + 20);
  EXPECT_EQ(find<QLabel>("flowMomentLabel").text(), "0.430 s after heating began");

  choose("flowDirection", "Section along y");
  const QRectF surface = flow.view().surfaceFrame();
  QTest::mouseClick(&flow.view(), Qt::LeftButton, {},
                    QPoint(surface.left() + surface.width() * 22.5 / 30, surface.center().y()));
  EXPECT_EQ(flow.section().position, 22);
  EXPECT_FALSE(isVivid(seenAt(14.5 / 20, 2.5)));
  EXPECT_TRUE(isVivid(seenAt(14.5 / 20, 1.5)));

  flow.play();
  EXPECT_TRUE(QTest::qWaitFor([&] { return flow.section().moment > 0.3; }, 60000));
}

}  // namespace
}  // namespace heatwake::testing
