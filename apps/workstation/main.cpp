// The workstation. `heatwake view` checks the command line, and passes it on as pairs of a name and a value.

#include <QApplication>
#include <QPointer>
#include <QScreen>
#include <QTimer>
#include <clocale>

#include <xcb/xcb.h>

#include "heatwake/io/batch/overview.h"
#include "heatwake/io/simulation/heat_flow_file.h"
#include "heatwake/viewers/workstation/exports.h"
#include "heatwake/viewers/workstation/heat_flow_window.h"
#include "heatwake/viewers/workstation/main_window.h"
#include "heatwake/viewers/workstation/theme.h"

namespace heatwake::viewer {
namespace {

struct Request {
  std::optional<std::filesystem::path> input;
  std::optional<std::filesystem::path> setup;
  std::optional<std::filesystem::path> screenshot;
  std::vector<Entry> overrides;
};

Request requestFrom(std::span<char*> words) {
  Request request;
  for (; !words.empty(); words = words.subspan(2)) {
    const std::string_view name = words.size() > 1 ? words[0] : "";
    if (name == "--input") {
      request.input = words[1];
    } else if (name == "--setup") {
      request.setup = words[1];
    } else if (name == "--screenshot") {
      request.screenshot = words[1];
    } else if (name == "--set") {
      request.overrides.push_back(parseAssignment(words[1]));
    } else {
      throw InputError("\"{}\" is no option of the workstation; start it with `heatwake view`.", words[0]);
    }
  }
  return request;
}

/// An exception in a handler would end the program, and lose unsaved work.
class Application final : public QApplication {
 public:
  using QApplication::QApplication;

  QPointer<Session> session;

  bool notify(QObject* receiver, QEvent* event) override {
    try {
      return QApplication::notify(receiver, event);
    } catch (const std::exception& error) {
      if (session != nullptr) {
        session->say(error.what());
      }
      return true;
    }
  }
};

/// Qt would abort.
void requireDisplay() {
  xcb_connection_t* connection = xcb_connect(nullptr, nullptr);
  const bool failed = xcb_connection_has_error(connection) != 0;
  xcb_disconnect(connection);
  if (failed) {
    throw InputError(
        "The workstation needs a display, and DISPLAY names none that answers; start it on a desktop or "
        "under xvfb-run, or use `heatwake inspect`, which needs none.");
  }
  // VTK draws through X11, also on a Wayland desktop.
  qputenv("QT_QPA_PLATFORM", "xcb");
}

void saveWindow(QWidget& window, const std::filesystem::path& file) {
  QEventLoop settling;
  QTimer::singleShot(100, &settling, &QEventLoop::quit);
  settling.exec();
  exportPicture(window.grab().toImage(), file);
}

/// Waits until the window has nothing left to compute.
void takeScreenshot(MainWindow& window, const Request& request) {
  Session& session = window.session();
  QString complaint;
  QObject::connect(&session, &Session::said, &window, [&](const QString& sentence, Severity severity) {
    complaint = severity == Severity::error ? sentence : complaint;
  });
  while (session.worker().isBusy()) {
    QApplication::processEvents(QEventLoop::WaitForMoreEvents);
  }
  if (request.input && session.state().channels.empty()) {
    throw InputError("{}", complaint.toStdString());
  }
  if (!complaint.isEmpty()) {
    fmt::print(stderr, "warning: {}\n", complaint.toStdString());
  }
  saveWindow(window, *request.screenshot);
}

int playHeatFlow(const Request& request) {
  if (request.setup || !request.overrides.empty()) {
    throw InputError("{} holds the inside of a simulated part, which takes no setup; leave that out.",
                     request.input->string());
  }
  HeatFlowWindow window(*request.input);
  window.show();
  if (request.screenshot) {
    saveWindow(window, *request.screenshot);
    return 0;
  }
  window.play();
  return QApplication::exec();
}

int run(std::span<char*> words) {
  const Request request = requestFrom(words.subspan(1));
  requireDisplay();
  QApplication::setAttribute(Qt::AA_EnableHighDpiScaling);
  QApplication::setAttribute(Qt::AA_UseHighDpiPixmaps);
  QApplication::setHighDpiScaleFactorRoundingPolicy(Qt::HighDpiScaleFactorRoundingPolicy::PassThrough);
  int count = 1;
  Application application(count, words.data());
  // Qt has taken the locale from the environment, and C libraries would then write "0,5" into exports.
  std::setlocale(LC_NUMERIC, "C");
  styleApplication();
  if (request.input && isHeatFlowFile(*request.input)) {
    return playHeatFlow(request);
  }
  MainWindow window(loadPlugins());
  application.session = &window.session();
  window.setGeometry(QApplication::primaryScreen()->availableGeometry());
  if (request.input && isBatchFolder(*request.input)) {
    window.openBatch(*request.input);
  } else if (request.input) {
    window.session().open([&](const StepListener& listener) {
      Opened opened = openPath(*request.input, window.session().registry(), listener);
      if (!opened.storedOnly && (request.setup || !request.overrides.empty() || request.screenshot)) {
        if (request.setup && opened.extent == Extent::importOnly) {
          opened = {.project = newProject(opened.project.input)};  // without the setup that lies beside it
        }
        applySettings(opened.project, request.setup, request.overrides);
        opened.extent = Extent::wholeRecipe;
        opened.analysis.reset();
      }
      return opened;
    });
  }
  window.showMaximized();
  if (request.screenshot) {
    takeScreenshot(window, request);
    return 0;
  }
  return QApplication::exec();
}

}  // namespace
}  // namespace heatwake::viewer

int main(int count, char** words) {
  try {
    return heatwake::viewer::run({words, words + count});
  } catch (const std::exception& error) {
    fmt::print(stderr, "heatwake: {}\n", error.what());
    return dynamic_cast<const heatwake::InputError*>(&error) == nullptr ? 1 : 2;
  }
}
