// The commands of the main window that open, save and export.

#include <QApplication>
#include <QClipboard>
#include <QFileDialog>
#include <QInputDialog>
#include <QMenuBar>
#include <QMessageBox>
#include <QSettings>
#include <QStatusBar>

#include "heatwake/core/support/locations.h"
#include "heatwake/io/output/report_files.h"
#include "heatwake/io/qualify/check_report.h"
#include "heatwake/io/simulation/heat_flow_file.h"
#include "heatwake/viewers/document/project_file.h"
#include "heatwake/viewers/workstation/banner.h"
#include "heatwake/viewers/workstation/batch_panel.h"
#include "heatwake/viewers/workstation/exports.h"
#include "heatwake/viewers/workstation/folder_question.h"
#include "heatwake/viewers/workstation/heat_flow_window.h"
#include "heatwake/viewers/workstation/main_window.h"
#include "heatwake/viewers/workstation/qt_values.h"
#include "heatwake/viewers/workstation/start_page.h"
#include "heatwake/viewers/workstation/workbench.h"

namespace heatwake::viewer {

QList<QAction*> MainWindow::addOpenCommands(QMenu& menu) {
  const auto ifChosen = [](const QString& name,
                           const std::function<void(const std::filesystem::path&)>& use) {
    if (!name.isEmpty()) {
      use(pathNamed(name));
    }
  };
  const auto opening = [this](const std::filesystem::path& path) { openAskingFirst(path); };
  QAction* file =
      addCommand(menu, "open", tr("&Open a recording or a project…"), QKeySequence::Open, Needs::nothing,
                 [=, this] { ifChosen(QFileDialog::getOpenFileName(this, tr("Open")), opening); });
  QAction* folder = addCommand(
      menu, "openFolder", tr("Open a &folder…"), QKeySequence("Ctrl+Shift+O"), Needs::nothing,
      [=, this] { ifChosen(QFileDialog::getExistingDirectory(this, tr("Open a folder")), opening); });
  QAction* demo = addCommand(menu, "demo", tr("Try the &demo"), {}, Needs::nothing, [this] {
    if (mayDiscard()) {
      session_.open([](const StepListener&) { return openDemo(); });
    }
  });
  file->setStatusTip(tr("A camera's own file, a video, TIFF, NPY, MAT, HDF5 or a saved project"));
  folder->setStatusTip(tr("A folder of frames, an earlier result or a batch"));
  demo->setStatusTip(tr("A simulated shot of a coating with disbonds"));
  recent_ = menu.addMenu(tr("&Recent"));
  menu.addSeparator();
  addCommand(menu, "loadSetup", tr("Load a se&tup…"), {}, Needs::project, [=, this] {
    ifChosen(QFileDialog::getOpenFileName(this, tr("Load a setup"), {}, tr("Setups (*.toml);;All files (*)")),
             [this](const auto& path) { loadSetup(path); });
  });
  addCommand(menu, "replaceInput", tr("Use another recordin&g…"), {}, Needs::project, [=, this] {
    ifChosen(QFileDialog::getOpenFileName(this, tr("Use another recording with this setup")),
             [this](const auto& path) { useRecording(path); });
  });
  addCommand(menu, "compare", tr("&Compare with an earlier result…"), {}, Needs::shot, [=, this] {
    ifChosen(QFileDialog::getExistingDirectory(this, tr("The folder of the earlier result"),
                                               nameOfPath(session_.openedPath().parent_path())),
             [this](const auto& path) { session_.compareWith(path); });
  });
  return {file, folder, demo};
}

void MainWindow::addSaveCommands(QMenu& menu) {
  menu.addSeparator();
  addCommand(menu, "save", tr("&Save the project"), QKeySequence::Save, Needs::project,
             [this] { save(false); });
  addCommand(menu, "saveAs", tr("Save the project &as…"), QKeySequence("Ctrl+Shift+S"), Needs::project,
             [this] { save(true); });
}

QAction* MainWindow::addExportCommands(QMenu& menu) {
  using Path = std::filesystem::path;
  const auto addExport = [&](const char* name, const QString& text, Needs needs, const QString& filters,
                             const std::string& ending, const std::function<void(const Path&)>& write) {
    addCommand(menu, name, text, {}, needs, [=, this] {
      if (const auto file = askWhereToSave(tr("Export"), filters, ending)) {
        if (session_.worker().isBusy()) {
          throw InputError("The analysis is not finished; export when it is.");
        }
        const QString earlier = banner_->sentence();
        QString outcome = tr("Wrote %1.").arg(nameOfPath(*file));
        try {
          write(*file);
        } catch (const Cancelled&) {
          outcome = tr("Cancelled.");
        }
        if (banner_->sentence() == earlier) {
          session_.say({});
          statusBar()->showMessage(outcome);
        }
      }
    });
  };
  QAction* report = addCommand(menu, "exportReport", tr("&Report and result…"), QKeySequence("Ctrl+E"),
                               Needs::result, [this] { exportReport(); });
  report->setStatusTip(tr("Write the report, the defect table and the maps to a folder"));
  addCommand(menu, "addViewToReport", tr("Add this view &to the report…"), {}, Needs::result,
             [this] { addViewToReport(); });
  addCommand(menu, "dropReportViews", tr("Take the views &out of the report"), {}, Needs::result, [this] {
    reportViews_.erase(session_.project().input);
    statusBar()->showMessage(tr("The report will show no views."));
  });
  addCommand(menu, "exportComparison", tr("The co&mparison…"), {}, Needs::comparison,
             [this] { exportComparison(); });
  menu.addSeparator();
  addExport("exportView", tr("This &view as a picture…"), Needs::shot, "PNG (*.png)", ".png",
            [this](const Path& file) { exportPicture(workbench_->captureView(), file); });
  addExport("exportChart", tr("This &chart as a picture…"), Needs::shot, "PNG (*.png)", "-chart.png",
            [this](const Path& file) { exportPicture(workbench_->captureChart(), file); });
  addExport("exportAnimation", tr("This view as an &animation…"), Needs::project, "MP4 (*.mp4);;AVI (*.avi)",
            ".mp4", [this](const Path& file) {
              if (!exportAnimation(
                      session_, [this] { return workbench_->captureView(); }, file, this)) {
                throw Cancelled();
              }
            });
  addExport("exportFlaws", tr("The flaws in &3-D…"), Needs::shot, "VTK (*.vtp);;STL (*.stl);;glTF (*.gltf)",
            "-flaws.vtp", [this](const Path& file) { exportSurfaces(session_.state(), false, file); });
  addExport("exportPart", tr("The &part in 3-D, with this picture…"), Needs::shot,
            "glTF (*.gltf);;VTK (*.vtp)", "-part.gltf",
            [this](const Path& file) { exportSurfaces(session_.state(), true, file); });
  addExport("exportRecipe", tr("The recipe and the &setup…"), Needs::project, tr("Recipes (*.toml)"),
            "-recipe.toml", [this](const Path& file) {
              if (!mayReplace(setupFileBeside(file))) {
                throw InputError("The recipe was not exported; give it another name.");
              }
              const QString command = exportRecipe(session_.project(), file);
              QApplication::clipboard()->setText(command);
              session_.say(tr("This command, now on the clipboard, gives the same result: %1").arg(command),
                           Severity::notice);
            });
  return report;
}

void MainWindow::openAskingFirst(const std::filesystem::path& path) {
  if (path.extension() == ".toml" && session_.isEditable()) {
    loadSetup(path);
  } else if (isHeatFlowFile(path)) {
    session_.attempt([&] {
      auto* window = new HeatFlowWindow(path, this);
      window->setAttribute(Qt::WA_DeleteOnClose);
      window->show();
    });
  } else if (isBatchFolder(path)) {
    session_.attempt([&] { openBatch(path); });
  } else if (mayDiscard()) {
    session_.open(path);
  }
}

void MainWindow::openBatch(const std::filesystem::path& folder) {
  BatchOverview overview = readOverview(folder);
  if (std::ranges::all_of(overview.results, &std::filesystem::path::empty)) {
    throw InputError("{} holds no result; its index.html says why. {}", folder.string(), overview.tally);
  }
  BatchPanel& panel = workbench_->batchPanel();
  panel.disconnect(this);
  connect(&panel, &BatchPanel::chosen, this,
          [this](const QString& result) { openAskingFirst(pathNamed(result)); });
  panel.showBatch(std::move(overview));
}

void MainWindow::useRecording(const std::filesystem::path& file) {
  if (session_.state().channels.empty()) {
    // The project's own recording has moved.
    session_.edit(tr("Find the recording"), [&](Project& project) { project.input = file; });
  } else if (mayDiscard()) {
    session_.open([project = forAnotherPart(session_.project(), file)](const StepListener&) {
      return Opened{.project = project,
                    .extent = Extent::wholeRecipe,
                    .notice =
                        "This is a new project with the same setup and steps, without the serial number and "
                        "the decisions on flaws."};
    });
  }
}

bool MainWindow::mayReplace(const std::filesystem::path& file) {
  return !exists(file) ||
         QMessageBox::question(
             this, "heatwake",
             "<p>" + tr("%1 exists. Replace it?").arg(nameOfPath(file.filename()).toHtmlEscaped())) ==
             QMessageBox::Yes;
}

void MainWindow::loadSetup(const std::filesystem::path& file) {
  session_.attempt([&] {
    session_.edit(tr("Load a setup"),
                  [settings = settingsFrom(file)](Project& project) { project.setup = settings; });
  });
}

bool MainWindow::mayDiscard() {
  commitTyping();
  if (!isWindowModified()) {
    return true;
  }
  const auto answer =
      QMessageBox::warning(this, "heatwake", tr("The project has changes that are not saved. Save them?"),
                           QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, QMessageBox::Save);
  return answer == QMessageBox::Discard || (answer == QMessageBox::Save && save(false));
}

bool MainWindow::save(bool askForName) {
  std::optional file = session_.projectFile();
  if (askForName || file->empty()) {
    file = askWhereToSave(tr("Save the project"), tr("Projects (*.heatwake)"), std::string(projectExtension));
  }
  if (file && file->extension() != projectExtension) {
    // Qt takes the end of a name such as "panel 3.2" for an extension.
    *file += projectExtension;
    file = mayReplace(*file) ? file : std::nullopt;
  }
  if (!file || !session_.attempt([&] { session_.save(*file); })) {
    return false;
  }
  remember(nameOfPath(*file));
  statusBar()->showMessage(tr("Saved %1.").arg(nameOfPath(*file)));
  return true;
}

void MainWindow::addViewToReport() {
  Raster<Colour> picture = coloursOf(workbench_->captureView());
  bool confirmed = false;
  const QString caption = QInputDialog::getText(this, tr("Add this view to the report"), tr("Its caption:"),
                                                QLineEdit::Normal, {}, &confirmed);
  if (confirmed) {
    auto& views = reportViews_[session_.project().input];
    views.push_back({{caption.toStdString(), std::move(picture)}, session_.project()});
    statusBar()->showMessage(tr("Views for the report: %1.").arg(views.size()));
  }
}

void MainWindow::exportReport() {
  const std::filesystem::path input = session_.project().input;
  const auto folder = askForFolder(
      this, "result", reportFolders_.contains(input) ? reportFolders_.at(input) : besideTheShot("-result"));
  if (!folder) {
    return;
  }
  reportFolders_[input] = *folder;
  if (!session_.worker().isBusy()) {
    writeReport(*folder);
    return;
  }
  // A value that was being typed has set the analysis going again.
  session_.say(tr("The report will be written when the analysis is finished."), Severity::notice);
  auto* waiter = new QObject(this);
  connect(&session_.worker(), &Worker::busyChanged, waiter, [=, this] {
    session_.worker().disconnect(waiter);
    waiter->deleteLater();
    if (session_.project().input == input) {
      session_.attempt([&] { writeReport(*folder); });
    }
  });
}

void MainWindow::exportComparison() {
  const auto folder = askForFolder(this, "comparison", besideTheShot("-comparison"));
  const ViewState& state = session_.state();
  if (!folder || !state.comparison) {
    return;
  }
  const StoredResult later = unsavedResultOf(state.workspace(), state.analysis->job);
  QString sentences = tr("The comparison is in %1.").arg(nameOfPath(*folder));
  for (const std::string& warning :
       publishComparison(*state.earlier, later, *state.comparison, readReportStyle(), *folder)) {
    sentences += " " + toQt(warning);
  }
  banner_->say(sentences, Severity::notice);
  banner_->offer(tr("Open it"), *folder / "comparison.html");
}

void MainWindow::checkStandard() {
  const QString name = QFileDialog::getOpenFileName(this, tr("The file of the reference standard"), {},
                                                    tr("Standards (*.toml)"));
  if (name.isEmpty()) {
    return;
  }
  const Standard standard = readStandard(pathNamed(name));
  const auto folder = askForFolder(this, "check", besideTheShot("-check"));
  if (!folder || !session_.hasResult()) {
    return;
  }
  const auto task = [=, this, analysis = session_.state().analysis](const StepListener&) {
    const CheckOutcome outcome =
        publishCheck(standard, unsavedResultOf(analysis->workspace(), analysis->job, true), readReportStyle(),
                     *folder)
            .outcome;
    return [=, this] {
      banner_->say(toQt(fmt::format("{}. {}", outcome.headline(),
                                    outcome.failures.empty() ? "" : outcome.failures.front())),
                   outcome.check.passed ? Severity::notice : Severity::error);
      banner_->offer(tr("Open the check"), *folder / "check.html");
    };
  };
  session_.worker().start(task, Worker::Importance::mustFinish);
}

void MainWindow::writeReport(const std::filesystem::path& folder) {
  if (!session_.hasResult()) {
    throw InputError("No report was written, since the analysis did not finish. {}",
                     session_.state().analysis->cancelled ? "Press Inspect, then export again."
                                                          : session_.state().analysis->failure);
  }
  // A picture of another analysis would contradict the table.
  const Project& project = session_.project();
  std::vector<ReportStyle::View> views;
  for (const auto& [view, shown] : reportViews_[project.input]) {
    if (givesSameFindings(shown, project)) {
      views.push_back(view);
    }
  }
  const bool lacksViews = views.size() < reportViews_[project.input].size();
  const auto task = [this, analysis = session_.state().analysis, views, lacksViews,
                     folder](const StepListener& listener) {
    QString sentences = tr("The report and the result are in %1.").arg(nameOfPath(folder));
    if (lacksViews) {
      sentences += tr(" Views from before the analysis was changed are left out; add them again.");
    }
    for (const std::string& warning : exportResult(*analysis, folder, session_.registry(), listener, views)) {
      sentences += " " + toQt(warning);
    }
    return [=, this] {
      banner_->say(sentences, Severity::notice);
      banner_->offer(tr("Open the report"), folder / "report.html");
    };
  };
  session_.worker().start(task, Worker::Importance::mustFinish);
}

std::filesystem::path MainWindow::besideTheShot(const std::string& ending) const {
  const auto& known = session_.openedPath();
  const bool isDemo = known.string().starts_with(shareFolder().string());
  const auto folder = isDemo || !QFileInfo(nameOfPath(known.parent_path())).isWritable()
                          ? std::filesystem::current_path()
                          : known.parent_path();
  return folder / (known.stem().string() + ending);
}

std::optional<std::filesystem::path> MainWindow::askWhereToSave(const QString& title, const QString& filters,
                                                                const std::string& ending) {
  QFileDialog dialog(this, title, nameOfPath(besideTheShot(ending)), filters);
  dialog.setAcceptMode(QFileDialog::AcceptSave);
  const auto followFilter = [&](const QString& filter) {
    dialog.setDefaultSuffix(filter.section("*.", 1).section(')', 0, 0));
  };
  followFilter(filters.section(";;", 0, 0));
  connect(&dialog, &QFileDialog::filterSelected, this, followFilter);
  return dialog.exec() == QDialog::Accepted ? std::optional(pathNamed(dialog.selectedFiles().front()))
                                            : std::nullopt;
}

void MainWindow::remember(const QString& path) {
  QSettings settings;
  QStringList paths = settings.value("recent").toStringList();
  if (!path.isEmpty()) {
    paths.removeAll(path);
    paths.prepend(path);
    paths = paths.mid(0, 8);
    settings.setValue("recent", paths);
  }
  start_->showRecent(paths);
  recent_->clear();
  recent_->setEnabled(!paths.empty());
  for (const QString& each : paths) {
    recent_->addAction(QString(each).replace('&', "&&"), this,
                       [this, each] { openAskingFirst(pathNamed(each)); });
  }
}

}  // namespace heatwake::viewer
