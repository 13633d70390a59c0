#pragma once

#include <QUndoStack>
#include <filesystem>
#include <functional>

#include "heatwake/viewers/display/view_state.h"
#include "heatwake/viewers/document/opening.h"
#include "heatwake/viewers/workstation/worker.h"

namespace heatwake::viewer {

enum class Severity { notice, error };

/// The open project, its analysis and the state that the views share. Widgets know this, and not each other.
class Session : public QObject {
  Q_OBJECT

 public:
  explicit Session(Registry registry);

  const Registry& registry() const { return registry_; }
  const Project& project() const { return project_; }
  const std::filesystem::path& projectFile() const { return projectFile_; }
  /// The project file, or the recording if there is no project file.
  const std::filesystem::path& openedPath() const {
    return projectFile_.empty() ? project_.input : projectFile_;
  }
  const ViewState& state() const { return state_; }
  const Look& look() const { return look_; }
  QUndoStack& history() { return history_; }
  Worker& worker() { return worker_; }
  bool isOpen() const { return !project_.input.empty(); }
  /// A stored result without its recording can only be looked at.
  bool isEditable() const { return isOpen() && !stored_ && !opening_; }
  /// The analysis is complete, and is that of the project as it stands.
  bool hasResult() const {
    return state_.analysis->complete && !state_.analysis->outdated && !worker_.isBusy();
  }

  /// If the path is missing, or is a damaged project or result, what was open stays so.
  void open(std::function<Opened(const StepListener&)> opening);
  void open(const std::filesystem::path& path);
  /// Throws InputError.
  void save(const std::filesystem::path& file);

  /// Changes the project as one step that can be undone, and computes again what the change affects.
  void edit(const QString& description, const std::function<void(Project&)>& change);
  /// Adds a `review` step that says who decided and when. With `amends`, it takes the last one's place.
  void decide(const QString& description, const std::string& action, const std::vector<Polygon>& outlines,
              Settings arguments = {}, bool amends = false);
  void inspect();
  /// Runs a built-in recipe. One that only enhances is added to the steps, so that their flaws stay.
  void runRecipe(const std::string& name);

  void setFrame(int frame);
  void setLogarithmicTime(bool logarithmic);
  void setLook(Look look);
  /// Moves the probe, and selects the indication that is there.
  void pointAt(Point place);
  /// Selects an indication, and moves the probe into it.
  void select(int id);
  /// Shifts the ruler, or else the probe's row, so that it passes through the place. It is no edit yet.
  void moveLineThrough(Point place);
  void setDark(bool dark);
  /// With a result folder, or with nothing if the path is empty. Throws InputError.
  void compareWith(const std::filesystem::path& folder);

  /// A frame that cannot be read is reported, and gives an empty picture.
  Picture pictureFor(const Look& look);
  void say(const QString& sentence, Severity severity = Severity::error) { Q_EMIT said(sentence, severity); }
  /// Does the work. If it throws, says why and returns false.
  bool attempt(const std::function<void()>& work);

 Q_SIGNALS:
  void opened(const QString& path);
  void projectChanged();
  void analysisChanged();
  void firstFindings();
  /// For the status bar.
  void hinted(const QString& sentence);
  /// Also sent after the analysis has changed, and after an edit of the project.
  void viewChanged(bool onlyInTime = false);
  /// An empty sentence clears the last message.
  void said(const QString& sentence, heatwake::viewer::Severity severity);

 private:
  class Edit;
  void replaceProject(const Project& project);
  void begin(const Opened& found, const std::shared_ptr<const Analysis>& analysis, int frame);
  void recompute();
  void withdrawResult();
  void showCandidates(const Workspace& workspace);
  void compare();
  void adopt(std::shared_ptr<const Analysis> analysis);

  const Registry registry_;
  Project project_;
  std::filesystem::path projectFile_;
  bool stored_ = false;
  bool opening_ = false;
  int request_ = 0;  ///< counts the analyses asked for, so that news of an older one is dropped
  bool awaitsFirstResult_ = true;
  std::string awaitedStep_;  ///< whose first map is shown once it is there
  Extent extent_ = Extent::importOnly;
  ViewState state_;
  Look look_;
  QUndoStack history_;
  Worker worker_;
};

}  // namespace heatwake::viewer
