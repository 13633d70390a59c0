#include "heatwake/viewers/workstation/main_window.h"

#include <QApplication>
#include <QBoxLayout>
#include <QCloseEvent>
#include <QLabel>
#include <QMenuBar>
#include <QMimeData>
#include <QProgressBar>
#include <QStackedWidget>
#include <QStatusBar>
#include <QToolButton>

#include "heatwake/viewers/workstation/banner.h"
#include "heatwake/viewers/workstation/help.h"
#include "heatwake/viewers/workstation/icons.h"
#include "heatwake/viewers/workstation/qt_values.h"
#include "heatwake/viewers/workstation/start_page.h"
#include "heatwake/viewers/workstation/theme.h"
#include "heatwake/viewers/workstation/verdict_badge.h"
#include "heatwake/viewers/workstation/widgets.h"
#include "heatwake/viewers/workstation/workbench.h"

namespace heatwake::viewer {

MainWindow::MainWindow(Registry registry)
    : session_(std::move(registry)), banner_(new Banner), pages_(new QStackedWidget) {
  QMenu& file = *menuBar()->addMenu(tr("&File"));
  QMenu& edit = *menuBar()->addMenu(tr("&Edit"));
  QMenu& view = *menuBar()->addMenu(tr("&View"));
  QMenu& analysis = *menuBar()->addMenu(tr("&Analysis"));
  start_ = new StartPage(addOpenCommands(file));
  addSaveCommands(file);
  QAction* report = addExportCommands(*file.addMenu(tr("&Export")));
  file.addSeparator();
  addCommand(file, "quit", tr("&Quit"), QKeySequence("Ctrl+Q"), Needs::nothing, [this] { close(); });
  QAction* inspect = addCommand(analysis, "inspect", tr("&Inspect"), Qt::Key_F5, Needs::project,
                                [this] { session_.inspect(); });
  inspect->setStatusTip(tr("Find, size and measure the flaws"));
  addCommand(analysis, "checkStandard", tr("Check against a reference &standard…"), {}, Needs::result,
             [this] { checkStandard(); });
  addStatusBar(*analysis.addAction(tr("&Cancel"), &session_.worker(), &Worker::cancel, Qt::Key_Escape));

  workbench_ = new Workbench(session_, {*inspect, *report, *findChild<QAction*>("exportComparison")});
  QAction* undo = session_.history().createUndoAction(this);
  QAction* redo = session_.history().createRedoAction(this);
  undo->setObjectName("undo");
  undo->setShortcuts(QKeySequence::Undo);
  redo->setObjectName("redo");
  redo->setShortcuts({QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")});
  edit.addActions({undo, redo});
  menuBar()->addMenu(tr("&Decide"))->addActions(workbench_->reviewActions());
  statusBar()->addPermanentWidget(newVerdictBadge(session_, workbench_->decideOnPart()));
  view.addActions(workbench_->viewActions());
  addTheme(view);
  addHelp(*menuBar()->addMenu(tr("&Help")));

  pages_->addWidget(start_);
  pages_->addWidget(workbench_);
  setCentralWidget(new QWidget);
  QVBoxLayout* column = newTightColumn(centralWidget());
  column->addWidget(banner_);
  column->addWidget(pages_, 1);
  setAcceptDrops(true);
  for (QAction* action : findChildren<QAction*>()) {
    action->setIcon(iconFor(action->objectName()));
  }

  connect(start_, &StartPage::chosen, this,
          [this](const QString& path) { openAskingFirst(pathNamed(path)); });
  connect(&session_, &Session::hinted, this,
          [this](const QString& sentence) { statusBar()->showMessage(sentence); });
  connect(&session_, &Session::said, banner_, &Banner::say);
  connect(&session_, &Session::opened, this, &MainWindow::remember);
  connect(&session_, &Session::projectChanged, this, &MainWindow::refreshCommands);
  connect(&session_, &Session::analysisChanged, this, &MainWindow::refreshCommands);
  connect(&session_.worker(), &Worker::busyChanged, this, &MainWindow::refreshCommands);
  connect(&session_.history(), &QUndoStack::cleanChanged, this, &MainWindow::refreshCommands);
  remember({});
  refreshCommands();
}

void MainWindow::addTheme(QMenu& menu) {
  QAction* dark = addCommand(menu, "darkTheme", tr("&Dark theme"), {}, Needs::nothing, [this] {
    setDarkTheme(!isDarkTheme());
    session_.setDark(isDarkTheme());
  });
  dark->setCheckable(true);
  dark->setChecked(isDarkTheme());
  session_.setDark(isDarkTheme());
}

void MainWindow::addHelp(QMenu& menu) {
  addCommand(menu, "helpManual", tr("The &manual"), Qt::Key_F1, Needs::nothing,
             [this] { showManual(*this, "README.md"); });
  addCommand(menu, "helpDecisions", tr("&When the answer is wrong"), {}, Needs::nothing,
             [this] { showManual(*this, "decide/decisions.md"); });
  addCommand(menu, "helpKeys", tr("&Keys"), Qt::Key_F2, Needs::nothing, [this] { showKeys(*this); });
}

void MainWindow::commitTyping() {
  if (QWidget* focused = QApplication::focusWidget(); focused != nullptr && focused->inherits("QLineEdit")) {
    focused->clearFocus();
  }
}

MainWindow::~MainWindow() {
  // The widgets refer to the session, so they are deleted before that member is destroyed.
  session_.history().disconnect(this);
  delete centralWidget();
}

QAction* MainWindow::addCommand(QMenu& menu, const char* name, const QString& text, const QKeySequence& key,
                                Needs needs, const std::function<void()>& work) {
  const auto guarded = [this, work] {
    commitTyping();
    session_.attempt(work);
  };
  QAction* action = menu.addAction(text, this, guarded, key);
  action->setObjectName(name);
  commands_.emplace_back(action, needs);
  return action;
}

void MainWindow::addStatusBar(QAction& cancel) {
  cancel.setObjectName("cancel");
  QLabel* step = newPlainLabel();
  auto* bar = new QProgressBar;
  bar->setFixedSize(180, 16);
  QToolButton* button = newFlatButton(&cancel);
  statusBar()->setSizeGripEnabled(false);
  statusBar()->setFixedHeight(button->sizeHint().height() + 2);
  const std::array<QWidget*, 3> widgets = {step, bar, button};
  std::ranges::for_each(widgets, [this](QWidget* widget) { statusBar()->addPermanentWidget(widget); });
  const auto showBusy = [=, &cancel](bool busy) {
    std::ranges::for_each(widgets, [=](QWidget* widget) { widget->setVisible(busy); });
    cancel.setEnabled(busy);
    bar->reset();
  };
  showBusy(false);
  connect(&session_.worker(), &Worker::busyChanged, this, showBusy);
  connect(&session_.worker(), &Worker::progressed, this, [=](const QString& name, double fraction) {
    step->setText(name);
    bar->setValue(static_cast<int>(100 * fraction));
  });
}

void MainWindow::refreshCommands() {
  const std::array met = {true, session_.isOpen(), session_.isEditable(),
                          session_.isEditable() && session_.hasResult(),
                          session_.hasResult() && session_.state().comparison.has_value()};
  for (const auto& [action, needs] : commands_) {
    action->setEnabled(met[static_cast<std::size_t>(needs)]);
  }
  pages_->setCurrentIndex(session_.isOpen() ? 1 : 0);
  setWindowTitle(session_.isOpen() ? nameOfPath(session_.openedPath().filename()) + "[*] – heatwake"
                                   : "heatwake[*]");
  setWindowModified(session_.isEditable() && !session_.history().isClean());
}

void MainWindow::closeEvent(QCloseEvent* event) {
  event->setAccepted(mayDiscard());
  if (session_.isOpen()) {
    workbench_->rememberPlaces();
  }
  while (event->isAccepted() && session_.worker().mustFinish()) {
    QApplication::processEvents(QEventLoop::ExcludeUserInputEvents | QEventLoop::WaitForMoreEvents);
  }
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
  const auto urls = event->mimeData()->urls();
  if (!urls.empty() && urls.front().isLocalFile()) {
    event->acceptProposedAction();
  }
}

void MainWindow::dropEvent(QDropEvent* event) {
  const auto urls = event->mimeData()->urls();
  if (urls.size() > 1) {
    session_.say(tr("Drop one file, or the folder that holds the frames."), Severity::notice);
    return;
  }
  // The drag must end before a question is asked.
  QMetaObject::invokeMethod(
      this, [this, path = pathNamed(urls.front().toLocalFile())] { openAskingFirst(path); },
      Qt::QueuedConnection);
}

}  // namespace heatwake::viewer
