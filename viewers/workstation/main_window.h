#pragma once

#include <QMainWindow>

#include "heatwake/viewers/workstation/session.h"

class QMenu;
class QStackedWidget;

namespace heatwake::viewer {

class Banner;
class StartPage;
class Workbench;

/// The window: its menus, and the files that it opens, saves and exports.
class MainWindow : public QMainWindow {
  Q_OBJECT

 public:
  explicit MainWindow(Registry registry);
  ~MainWindow() override;

  Session& session() { return session_; }
  /// Throws InputError.
  void openBatch(const std::filesystem::path& folder);

 protected:
  void closeEvent(QCloseEvent* event) override;
  void dragEnterEvent(QDragEnterEvent* event) override;
  void dropEvent(QDropEvent* event) override;

 private:
  /// What an action needs before it can be chosen.
  enum class Needs { nothing, shot, project, result, comparison };

  QAction* addCommand(QMenu& menu, const char* name, const QString& text, const QKeySequence& key,
                      Needs needs, const std::function<void()>& work);
  QList<QAction*> addOpenCommands(QMenu& menu);
  void addSaveCommands(QMenu& menu);
  QAction* addExportCommands(QMenu& menu);
  void addTheme(QMenu& menu);
  void addHelp(QMenu& menu);
  void addStatusBar(QAction& cancel);
  void refreshCommands();
  /// Submits the field that is being typed in, so that a command sees its new value.
  static void commitTyping();

  void openAskingFirst(const std::filesystem::path& path);
  void loadSetup(const std::filesystem::path& file);
  void useRecording(const std::filesystem::path& file);
  bool mayDiscard();
  bool mayReplace(const std::filesystem::path& file);
  bool save(bool askForName);
  void addViewToReport();
  void exportReport();
  void writeReport(const std::filesystem::path& folder);
  void exportComparison();
  void checkStandard();

  std::filesystem::path besideTheShot(const std::string& ending) const;
  std::optional<std::filesystem::path> askWhereToSave(const QString& title, const QString& filters,
                                                      const std::string& ending);
  void remember(const QString& path);

  Session session_;
  Banner* banner_;
  QStackedWidget* pages_;
  StartPage* start_ = nullptr;
  Workbench* workbench_ = nullptr;
  QMenu* recent_ = nullptr;
  /// The views for the report, by recording. Each is kept with the project that it showed.
  std::map<std::filesystem::path, std::vector<std::pair<ReportStyle::View, Project>>> reportViews_;
  /// Where the report of each recording last went.
  std::map<std::filesystem::path, std::filesystem::path> reportFolders_;

  std::vector<std::pair<QAction*, Needs>> commands_;
};

}  // namespace heatwake::viewer
