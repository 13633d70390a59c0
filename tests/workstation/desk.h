#pragma once

#include <QAction>
#include <QTest>

#include <gmock/gmock.h>

#include "heatwake/viewers/workstation/main_window.h"
#include "support/scratch_folder.h"

class QDialog;

namespace heatwake::testing {

/// The real window, used through its mouse, keyboard and dialogs.
class Desk : public ::testing::Test {
 protected:
  Desk();

  viewer::Session& session() { return window->session(); }
  const viewer::ViewState& state() { return session().state(); }

  template <class Widget>
  Widget& find(const QString& name = {}, const QObject* within = nullptr) {
    // A form that was replaced lingers until the event loop runs.
    QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
    auto* widget = (within == nullptr ? window.get() : within)->template findChild<Widget*>(name);
    if (widget == nullptr) {
      throw std::runtime_error("the window has no " + name.toStdString());
    }
    return *widget;
  }

  void newWindow(Registry registry = loadPlugins());
  /// Waits until nothing is left to compute or to draw.
  void settle();
  void click(const QString& button);
  void trigger(const QString& action);
  void type(const QString& field, const QString& text);
  void choose(const QString& box, const QString& text);
  void chooseTab(const QString& bar, int index);
  /// Clicks the tab of a docked panel.
  void showPanel(const QString& title);
  void press(Qt::Key key, Qt::KeyboardModifiers modifiers = {});
  /// With the left button held, through places of the widget.
  void drag(QWidget& widget, const std::vector<QPoint>& places);
  void chooseStep(const QString& step);

  /// Has each modal dialog that the work opens answered in turn, and fails if one does not appear.
  using Answer = std::function<void(QDialog&)>;
  void answering(std::vector<Answer> answers, const std::function<void()>& work);
  static Answer withText(const QString& text);
  static Answer withButton(const QString& text);

  /// On the first thermogram, in the image's pixels.
  QPoint screenPlaceOf(Point pixel);
  void clickAt(Point pixel);
  void dragAlong(const Polygon& path);
  QColor colourAt(Point pixel);

  /// Without the model fit, which takes most of an inspection's time.
  void openDemo();
  void skipModelFit();
  QString banner();
  QString inFolder(const std::string& name) const { return QString::fromStdString(folder / name); }

  ScratchFolder folder;
  std::unique_ptr<viewer::MainWindow> window;
};

/// Two of the demo's disbonds, and a sound place.
inline constexpr Point squareFlaw{30, 31};
inline constexpr Point blobFlaw{33, 98};
inline constexpr Point soundPlace{62, 64};

int countPixels(const QImage& image, const std::function<bool(const QColor&)>& matches);

}  // namespace heatwake::testing
