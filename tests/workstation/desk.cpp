#include "desk.h"

#include <QAbstractButton>
#include <QApplication>
#include <QComboBox>
#include <QDialog>
#include <QLineEdit>
#include <QListWidget>
#include <QSettings>
#include <QTabBar>
#include <QTimer>
#include <algorithm>

#include "heatwake/viewers/workstation/banner.h"
#include "heatwake/viewers/workstation/theme.h"
#include "heatwake/viewers/workstation/thermogram.h"

namespace heatwake::testing {

namespace {

void switchOffModelFit(viewer::Project& project) {
  std::ranges::find(project.steps, "characterise", &viewer::ProjectStep::use)->enabled = false;
}

}  // namespace

Desk::Desk() {
  QSettings().clear();
  newWindow();
}

void Desk::newWindow(Registry registry) {
  window = std::make_unique<viewer::MainWindow>(std::move(registry));
  window->setGeometry(0, 0, 1366, 768);
  window->show();
  EXPECT_TRUE(QTest::qWaitForWindowExposed(window.get()));
  QApplication::setActiveWindow(window.get());
}

void Desk::settle() {
  QApplication::processEvents();
  ASSERT_TRUE(QTest::qWaitFor([this] { return !session().worker().isBusy(); }, 200000));
  QApplication::processEvents();
}

void Desk::click(const QString& button) {
  QTest::mouseClick(&find<QAbstractButton>(button), Qt::LeftButton, {},
                    QPoint(8, find<QAbstractButton>(button).height() / 2));
  settle();
}

void Desk::trigger(const QString& action) {
  ASSERT_TRUE(find<QAction>(action).isEnabled()) << action.toStdString();
  find<QAction>(action).trigger();
  settle();
}

void Desk::type(const QString& field, const QString& text) {
  auto& line = find<QLineEdit>(field);
  line.selectAll();
  QTest::keyClick(&line, Qt::Key_Backspace);
  QTest::keyClicks(&line, text);
  QTest::keyClick(&line, Qt::Key_Return);
  settle();
}

void Desk::choose(const QString& box, const QString& text) {
  auto& combo = find<QComboBox>(box);
  const int index = combo.findText(text);
  ASSERT_GE(index, 0) << text.toStdString();
  combo.showPopup();
  combo.view()->setCurrentIndex(combo.model()->index(index, 0));
  QTest::keyClick(combo.view(), Qt::Key_Return);
  QApplication::setActiveWindow(window.get());
  settle();
}

void Desk::chooseTab(const QString& bar, int index) {
  auto& tabs = find<QTabBar>(bar);
  QTest::mouseClick(&tabs, Qt::LeftButton, {}, tabs.tabRect(index).center());
  settle();
}

void Desk::showPanel(const QString& title) {
  for (QTabBar* tabs : window->findChildren<QTabBar*>()) {
    for (int index = 0; index < tabs->count(); ++index) {
      if (tabs->isVisible() && tabs->tabText(index) == title) {
        QTest::mouseClick(tabs, Qt::LeftButton, {}, tabs->tabRect(index).center());
        settle();
        return;
      }
    }
  }
  ADD_FAILURE() << "no panel has the tab " << title.toStdString();
}

void Desk::press(Qt::Key key, Qt::KeyboardModifiers modifiers) {
  QTest::keyClick(window.get(), key, modifiers);
  settle();
}

void Desk::chooseStep(const QString& step) {
  showPanel("Pipeline");
  auto& list = find<QListWidget>("steps");
  QListWidgetItem* item = list.findItems(step, Qt::MatchExactly).at(0);
  list.scrollToItem(item);
  QTest::mouseClick(list.viewport(), Qt::LeftButton, {}, list.visualItemRect(item).center());
}

void Desk::answering(std::vector<Answer> answers, const std::function<void()>& work) {
  std::size_t next = 0;
  QTimer poll;
  QObject::connect(&poll, &QTimer::timeout, [&] {
    auto* dialog = qobject_cast<QDialog*>(QApplication::activeModalWidget());
    if (dialog == nullptr || dialog->inherits("QProgressDialog")) {
      return;
    }
    if (next < answers.size()) {
      answers[next++](*dialog);
    } else {
      ADD_FAILURE() << "an unexpected dialog: " << dialog->windowTitle().toStdString();
      dialog->reject();
    }
  });
  poll.start(20);
  work();
  EXPECT_EQ(next, answers.size()) << "a dialog did not appear";
  QApplication::setActiveWindow(window.get());
}

Desk::Answer Desk::withText(const QString& text) {
  return [text](QDialog& dialog) {
    auto* field = dialog.findChild<QLineEdit*>("fileNameEdit");
    (field == nullptr ? dialog.findChild<QLineEdit*>() : field)->setText(text);
    dialog.accept();
  };
}

Desk::Answer Desk::withButton(const QString& text) {
  return [text](QDialog& dialog) {
    const auto buttons = dialog.findChildren<QAbstractButton*>();
    (*std::ranges::find_if(buttons, [&](const QAbstractButton* button) {
      return button->text().remove('&') == text;
    }))->click();
  };
}

QPoint Desk::screenPlaceOf(Point pixel) {
  return find<viewer::Thermogram>().toWidget().map(QPointF(pixel.x, pixel.y)).toPoint();
}

void Desk::clickAt(Point pixel) {
  QTest::mouseClick(&find<viewer::Thermogram>(), Qt::LeftButton, {}, screenPlaceOf(pixel));
  settle();
}

void Desk::dragAlong(const Polygon& path) {
  std::vector<QPoint> places(path.size());
  std::ranges::transform(path, places.begin(), [this](Point pixel) { return screenPlaceOf(pixel); });
  drag(find<viewer::Thermogram>(), places);
}

void Desk::drag(QWidget& widget, const std::vector<QPoint>& places) {
  QTest::mousePress(&widget, Qt::LeftButton, {}, places.front());
  for (const QPoint place : places) {
    // QTest::mouseMove() forgets the button.
    QMouseEvent move(QEvent::MouseMove, place, Qt::NoButton, Qt::LeftButton, {});
    QApplication::sendEvent(&widget, &move);
  }
  QTest::mouseRelease(&widget, Qt::LeftButton, {}, places.back());
  settle();
}

QColor Desk::colourAt(Point pixel) {
  return find<viewer::Thermogram>().grab().toImage().pixelColor(screenPlaceOf(pixel));
}

void Desk::openDemo() {
  session().open([](const viewer::StepListener&) {
    viewer::Opened demo = viewer::openDemo();
    switchOffModelFit(demo.project);
    return demo;
  });
  settle();
  ASSERT_EQ(state().indications().size(), 6);
}

void Desk::skipModelFit() {
  session().edit("Skip the model fit", switchOffModelFit);
  settle();
}

QString Desk::banner() {
  return find<viewer::Banner>().isVisible() ? find<viewer::Banner>().sentence() : QString();
}

int countPixels(const QImage& image, const std::function<bool(const QColor&)>& matches) {
  int count = 0;
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) {
      count += matches(image.pixelColor(x, y)) ? 1 : 0;
    }
  }
  return count;
}

}  // namespace heatwake::testing

int main(int count, char** words) {
  ::testing::InitGoogleTest(&count, words);
  const heatwake::testing::ScratchFolder settings;
  qputenv("XDG_CONFIG_HOME", settings.path().c_str());
  qputenv("XDG_RUNTIME_DIR", settings.path().c_str());
  qputenv("QT_QPA_PLATFORM", "xcb");
  QApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
  const QApplication application(count, words);
  heatwake::viewer::styleApplication();
  return RUN_ALL_TESTS();
}
