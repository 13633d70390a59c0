#include "heatwake/viewers/workstation/session.h"

#include <QDateTime>
#include <algorithm>

#include "heatwake/core/data/flags.h"
#include "heatwake/core/support/save_text.h"
#include "heatwake/io/result/outcome.h"
#include "heatwake/viewers/document/project_file.h"
#include "heatwake/viewers/document/recipe_choice.h"
#include "heatwake/viewers/workstation/qt_values.h"

namespace heatwake::viewer {

namespace {

int firstFrameOf(const Analysis& analysis) {
  const auto* sequence = analysis.workspace().find<Sequence>("sequence");
  try {
    return sequence == nullptr ? 0 : tellingFrameOf(*sequence);
  } catch (const InputError&) {
    return 0;  // a damaged frame is reported when it is shown or analysed
  }
}

}  // namespace

class Session::Edit final : public QUndoCommand {
 public:
  Edit(Session& session, const QString& description, Project after)
      : QUndoCommand(description), session_(session), before_(session.project()), after_(std::move(after)) {}

  void undo() override { session_.replaceProject(before_); }
  void redo() override { session_.replaceProject(after_); }

 private:
  Session& session_;
  Project before_;
  Project after_;
};

Session::Session(Registry registry) : registry_(std::move(registry)) {
  connect(&worker_, &Worker::failed, this, [this](const QString& sentence) {
    if (std::exchange(opening_, false)) {
      Q_EMIT projectChanged();
    }
    if (state_.analysis->outdated) {
      recompute();  // the task that failed had taken its place
    }
    say(sentence);
  });
}

void Session::open(const std::filesystem::path& path) {
  open([this, path](const StepListener& listener) { return openPath(path, registry_, listener); });
}

void Session::open(std::function<Opened(const StepListener&)> opening) {
  const auto task = [this,
                     opening = std::move(opening)](const StepListener& listener) -> std::function<void()> {
    const Opened found = opening(listener);
    const auto analysis = std::make_shared<const Analysis>(
        found.analysis ? *found.analysis
                       : analyse(found.project, Extent::importOnly, registry_, {}, listener));
    // What is there but cannot be read is opened all the same, so that an [input] key or another recording
    // can mend it.
    if (std::error_code ignored;
        analysis->stages.empty() &&
        (analysis->cancelled || (found.projectFile.empty() && !exists(found.project.input, ignored)))) {
      throw InputError("{}", analysis->cancelled ? "Cancelled." : analysis->failure);
    }
    return [this, found, analysis, frame = firstFrameOf(*analysis)] { begin(found, analysis, frame); };
  };
  opening_ = true;
  worker_.start(task);
  Q_EMIT projectChanged();
}

void Session::begin(const Opened& found, const std::shared_ptr<const Analysis>& analysis, int frame) {
  ++request_;
  project_ = found.project;
  projectFile_ = found.projectFile;
  stored_ = found.storedOnly;
  opening_ = false;
  extent_ = found.extent;
  awaitsFirstResult_ = true;
  awaitedStep_.clear();
  history_.clear();
  look_ = {.colourMap = look_.colourMap};
  state_ = {.frame = frame, .fixedProbes = project_.probes, .ruler = project_.ruler, .dark = state_.dark};
  say(toQt(found.notice), Severity::notice);
  Q_EMIT projectChanged();
  adopt(analysis);
  if (found.place && state_.pixelSize()) {
    const double size = *state_.pixelSize();
    pointAt(state_.pixelOfPlace({found.place->x / size, found.place->y / size}).value_or(state_.probe));
  }
  Q_EMIT opened(nameOfPath(openedPath()));
  if (extent_ == Extent::wholeRecipe && !analysis->complete && analysis->failure.empty()) {
    recompute();
  }
}

void Session::save(const std::filesystem::path& file) {
  saveText(file, projectText(project_, file));
  projectFile_ = file;
  history_.setClean();
  Q_EMIT projectChanged();
}

void Session::edit(const QString& description, const std::function<void(Project&)>& change) {
  Project changed = project_;
  change(changed);
  if (changed.setup != project_.setup) {
    followSetup(changed);
  }
  if (changed != project_ && !opening_) {
    history_.push(new Edit(*this, description, std::move(changed)));
  }
}

void Session::decide(const QString& description, const std::string& action,
                     const std::vector<Polygon>& outlines, Settings arguments, bool amends) {
  const QDateTime now = QDateTime::currentDateTime();
  arguments["at"] = now.toOffsetFromUtc(now.offsetFromUtc()).toString(Qt::ISODate).toStdString();
  arguments["by"] = qEnvironmentVariable("USER").toStdString();
  extent_ = Extent::wholeRecipe;
  edit(description, [&](Project& project) {
    const auto last =
        std::ranges::find(project.steps.rbegin(), project.steps.rend(), "review", &ProjectStep::use);
    if (amends && last != project.steps.rend()) {
      project.steps.erase(std::prev(last.base()));
    }
    addReview(project, action, outlines, arguments);
  });
}

void Session::replaceProject(const Project& project) {
  const bool affectsResult =
      project.input != project_.input || project.setup != project_.setup || project.steps != project_.steps;
  project_ = project;
  state_.fixedProbes = project_.probes;
  state_.ruler = project_.ruler;
  if (affectsResult) {
    say({});
    recompute();
  }
  Q_EMIT projectChanged();
  Q_EMIT viewChanged();
}

void Session::inspect() {
  extent_ = Extent::wholeRecipe;
  say({});
  recompute();
}

void Session::runRecipe(const std::string& name) {
  const Recipe recipe = findRecipe(name);
  const bool enhances = onlyEnhances(recipe, registry_);
  // Steps that fail, or cannot take curves, would keep the new ones from running.
  const bool adds = enhances && state_.points() == nullptr && state_.analysis->failure.empty();
  edit(tr("Run %1").arg(toQt(name)),
       [&](Project& project) { adds ? addRecipe(project, recipe) : useRecipe(project, name); });
  awaitsFirstResult_ = awaitsFirstResult_ || !adds;
  awaitedStep_ = enhances ? recipe.steps.at(recipe.lists("timing") ? 1 : 0).use : "";
  inspect();
}

/// What was found for an earlier state of the project must not be seen, or exported, as the result.
void Session::withdrawResult() {
  Analysis withdrawn = *state_.analysis;
  withdrawn.complete = false;
  withdrawn.outdated = true;
  state_.candidates.clear();
  state_.comparison.reset();
  state_.analysis = std::make_shared<const Analysis>(std::move(withdrawn));
  Q_EMIT analysisChanged();
  Q_EMIT viewChanged();
}

void Session::recompute() {
  auto foreseen = isEditable() && extent_ == Extent::wholeRecipe
                      ? preview(project_, registry_, *state_.analysis)
                      : std::nullopt;
  if (foreseen) {
    adopt(std::make_shared<const Analysis>(std::move(*foreseen)));
  } else if (!stored_) {
    withdrawResult();
  }
  if (isEditable()) {
    worker_.start([this, project = project_, extent = extent_, request = ++request_,
                   earlier = state_.analysis](const StepListener& listener) {
      const auto tell = [&](const Stage& stage) {
        const auto show = [this, request, workspace = stage.after] {
          if (request == request_) {
            showCandidates(*workspace);
          }
        };
        QMetaObject::invokeMethod(this, show, Qt::QueuedConnection);
      };
      const auto analysis =
          std::make_shared<const Analysis>(analyse(project, extent, registry_, *earlier, listener, tell));
      return [this, analysis] { adopt(analysis); };
    });
  }
}

void Session::showCandidates(const Workspace& workspace) {
  if (state_.analysis->complete || indicationsOf(workspace).empty()) {
    return;
  }
  if (awaitsFirstResult_ && state_.candidates.empty()) {
    Q_EMIT firstFindings();
  }
  state_.candidates.clear();
  std::ranges::transform(indicationsOf(workspace), std::back_inserter(state_.candidates),
                         &Indication::outline);
  Q_EMIT viewChanged();
}

void Session::compare() {
  state_.comparison.reset();
  if (state_.earlier && state_.analysis->complete && !attempt([&] {
        state_.comparison =
            compareResults(*state_.earlier, unsavedResultOf(state_.workspace(), state_.analysis->job));
      })) {
    state_.earlier.reset();
  }
}

void Session::compareWith(const std::filesystem::path& folder) {
  state_.earlier =
      folder.empty() ? nullptr : std::make_shared<const StoredResult>(readResult(folder, registry_));
  compare();
  Q_EMIT analysisChanged();
  Q_EMIT viewChanged();
}

void Session::adopt(std::shared_ptr<const Analysis> analysis) {
  const bool wasSelected = state_.selected != 0;
  state_.show(std::move(analysis));
  // Numbers may have changed, so the selection follows the probe.
  const Indication* underProbe = wasSelected ? state_.indicationAt(state_.probe) : nullptr;
  state_.selected = underProbe == nullptr ? 0 : underProbe->id;
  compare();
  if (state_.analysis->complete && !state_.analysis->outdated && std::exchange(awaitsFirstResult_, false)) {
    Q_EMIT firstFindings();
    look_ = {.channel = state_.tellingChannel(), .colourMap = look_.colourMap};
    state_.frame = state_.clearestFrame();
    state_.timeline.logarithmic = true;
    if (!state_.indications().empty()) {
      const auto isDoubtful = [](const Indication& flaw) { return hasFlagWith(flaw, mayBeNoFlaw); };
      state_.select(std::ranges::min_element(state_.indications(), {}, isDoubtful)->id);
    }
  }
  if (state_.analysis->complete && !state_.analysis->outdated) {
    const auto awaited = std::ranges::find_if(
        state_.channels, [prefix = std::exchange(awaitedStep_, {}) + "/"](const Channel& channel) {
          return channel.name.starts_with(prefix);
        });
    look_ = awaited == state_.channels.end() ? look_ : Look{awaited->name, look_.colourMap};
  }
  if (state_.channel(look_.channel) == nullptr && !state_.channels.empty()) {
    look_ = {.channel = state_.channels.front().name, .colourMap = look_.colourMap};
  }
  if (!state_.analysis->failure.empty()) {
    say(toQt(state_.analysis->failure));
  } else if (state_.analysis->cancelled) {
    say(tr("The inspection was cancelled. Press Inspect to finish it."), Severity::notice);
  }
  state_.picture = pictureFor(look_);
  Q_EMIT analysisChanged();
  Q_EMIT viewChanged();
}

bool Session::attempt(const std::function<void()>& work) {
  try {
    work();
    return true;
  } catch (const std::exception& error) {
    say(toQt(error.what()));
    return false;
  }
}

Picture Session::pictureFor(const Look& look) {
  Picture picture;
  if (const Channel* channel = state_.channel(look.channel)) {
    attempt([&] { picture = pictureOf(*channel, state_.time(), look); });
  }
  return picture;
}

void Session::setFrame(int frame) {
  if (frame != state_.frame && frame >= 0 && frame < std::ssize(state_.timeline.times)) {
    state_.frame = frame;
    state_.picture = pictureFor(look_);
    Q_EMIT viewChanged(true);
  }
}

void Session::setLogarithmicTime(bool logarithmic) {
  state_.timeline.logarithmic = logarithmic;
  Q_EMIT viewChanged();
}

void Session::setLook(Look look) {
  look_ = std::move(look);
  state_.picture = pictureFor(look_);
  Q_EMIT viewChanged();
}

void Session::pointAt(Point place) {
  state_.probe = state_.nearestPixel(place);
  const Indication* there = state_.indicationAt(place);
  there = there == nullptr ? state_.indicationAt(state_.probe) : there;
  state_.selected = there == nullptr ? 0 : there->id;
  Q_EMIT viewChanged();
}

void Session::moveLineThrough(Point place) {
  place = state_.nearestPixel(place);
  if (state_.ruler) {
    auto& [from, to] = *state_.ruler;
    const Point normal{from.y - to.y, to.x - from.x};
    const double share = ((place.x - from.x) * normal.x + (place.y - from.y) * normal.y) /
                         std::max(normal.x * normal.x + normal.y * normal.y, 1e-9);
    for (Point* end : {&from, &to}) {
      *end = {end->x + share * normal.x, end->y + share * normal.y};
    }
  } else {
    state_.probe.y = place.y;
  }
  Q_EMIT viewChanged();
}

void Session::setDark(bool dark) {
  state_.dark = dark;
  Q_EMIT viewChanged();
}

void Session::select(int id) {
  state_.select(id);
  Q_EMIT viewChanged();
}

}  // namespace heatwake::viewer
