#include "heatwake/viewers/workstation/exports.h"

#include <QProgressDialog>
#include <QScopeGuard>

#include <opencv2/videoio.hpp>

#include "heatwake/core/setup/setup_text.h"
#include "heatwake/core/support/draft_folder.h"
#include "heatwake/core/support/save_text.h"
#include "heatwake/viewers/document/project_file.h"
#include "heatwake/viewers/scenes/flaw_surface.h"
#include "heatwake/viewers/workstation/qt_values.h"

namespace heatwake::viewer {
namespace {

using Path = std::filesystem::path;

/// Lets `write` make a draft beside the file, and then moves that into place. If `write` returns false, the
/// draft is dropped.
bool writeBeside(const Path& file, const std::function<bool(const Path&)>& write) {
  const DraftFolder folder(absolute(file));
  if (!write(folder.draft())) {
    return false;
  }
  folder.publish();
  return true;
}

std::string quotedForShell(const Path& path) {
  return "'" + nameOfPath(path).replace('\'', R"('\'')").toStdString() + "'";
}

}  // namespace

Raster<Colour> coloursOf(const QImage& picture) {
  Raster<Colour> colours(picture.width(), picture.height());
  for (int y = 0; y < colours.height; ++y) {
    for (int x = 0; x < colours.width; ++x) {
      const QRgb colour = picture.pixel(x, y);
      colours(x, y) = {static_cast<std::uint8_t>(qRed(colour)), static_cast<std::uint8_t>(qGreen(colour)),
                       static_cast<std::uint8_t>(qBlue(colour))};
    }
  }
  return colours;
}

void exportPicture(const QImage& picture, const Path& file) {
  if (!writeBeside(file, [&](const Path& draft) { return picture.save(nameOfPath(draft), "PNG"); })) {
    throw InputError("{}: the picture could not be written; check that its disk has room.", file.string());
  }
}

bool exportAnimation(Session& session, const std::function<QImage()>& capture, const Path& file,
                     QWidget* parent) {
  if (file.extension() != ".mp4" && file.extension() != ".avi") {
    throw InputError("{}: heatwake writes animations as .mp4 or .avi; choose one of those.",
                     file.filename().string());
  }
  constexpr double framesPerSecond = 25;
  const Timeline timeline = session.state().timeline;
  const int count = std::clamp<int>(std::ssize(timeline.times), 2, 150);
  QProgressDialog progress(QObject::tr("Writing the animation…"), QObject::tr("Cancel"), 0, count, parent);
  progress.setWindowModality(Qt::WindowModal);
  progress.setMinimumDuration(0);
  const auto restore = qScopeGuard([&session, frame = session.state().frame] { session.setFrame(frame); });

  return writeBeside(file, [&](const Path& draft) {
    const QSize size = capture().size() / 2 * 2;  // as the codecs need it
    const int codec = file.extension() == ".mp4" ? cv::VideoWriter::fourcc('m', 'p', '4', 'v')
                                                 : cv::VideoWriter::fourcc('M', 'J', 'P', 'G');
    cv::VideoWriter video(draft.string(), cv::CAP_FFMPEG, codec, framesPerSecond,
                          {size.width(), size.height()});
    for (int index = 0; index < count && video.isOpened() && !progress.wasCanceled(); ++index) {
      session.setFrame(timeline.frameAt(index / (count - 1.0)));
      QImage frame = capture().copy({{}, size}).convertToFormat(QImage::Format_BGR888);
      video.write(cv::Mat(frame.height(), frame.width(), CV_8UC3, frame.bits(), frame.bytesPerLine()));
      progress.setValue(index);
    }
    video.release();
    // The writer reports no errors.
    if (!progress.wasCanceled() &&
        cv::VideoCapture(draft.string(), cv::CAP_FFMPEG).get(cv::CAP_PROP_FRAME_COUNT) != count) {
      throw InputError("{}: the animation could not be written; check that its disk has room.",
                       file.string());
    }
    return !progress.wasCanceled();
  });
}

void exportSurfaces(const ViewState& state, bool withPart, const Path& file) {
  writeBeside(file, [&](const Path& draft) {
    withPart ? exportPart(state, draft) : exportFlaws(state, draft);
    return true;
  });
}

Path setupFileBeside(Path recipe) { return recipe.replace_extension(".setup.toml"); }

QString exportRecipe(const Project& project, const Path& file) {
  const Path setup = setupFileBeside(file);
  saveText(setup, setupText(project.setup));
  saveText(file, recipeText(project));
  return toQt(fmt::format("heatwake run {} {} --setup {}", quotedForShell(file),
                          quotedForShell(project.input), quotedForShell(setup)));
}

}  // namespace heatwake::viewer
