#include "heatwake/viewers/workstation/folder_question.h"

#include <QDialogButtonBox>
#include <QFileDialog>
#include <QPushButton>

#include "heatwake/core/support/error.h"
#include "heatwake/io/result/result_files.h"
#include "heatwake/io/result/result_folder.h"
#include "heatwake/viewers/workstation/qt_values.h"
#include "heatwake/viewers/workstation/widgets.h"

namespace heatwake::viewer {
namespace {

/// Empty if the folder will do.
QString obstacleIn(const std::filesystem::path& folder, const std::string& kind) {
  try {
    checkResultFolder(folder, kind);
    return {};
  } catch (const InputError& error) {
    return toQt(error.what()).remove(" with --out");
  }
}

/// The name, or else that with the first number that makes it free.
std::filesystem::path freeLike(const std::filesystem::path& name) {
  std::filesystem::path free = name;
  std::error_code absent;
  for (int number = 2; exists(free, absent); ++number) {
    free = name.string() + '-' + std::to_string(number);
  }
  return free;
}

}  // namespace

std::optional<std::filesystem::path> askForFolder(QWidget* parent, const std::string& kind,
                                                  const std::filesystem::path& suggested) {
  QDialog dialog(parent);
  dialog.setWindowTitle(QObject::tr("Export the %1").arg(toQt(kind)));
  dialog.setMinimumWidth(620);
  auto* field = new QLineEdit;
  auto* browse = new QPushButton(QObject::tr("Browse…"));
  QLabel* note = newExplanation();
  auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
  QPushButton* keepBoth = buttons->addButton(QObject::tr("Keep both"), QDialogButtonBox::ActionRole);
  auto* grid = new QGridLayout(&dialog);
  grid->addWidget(new QLabel(QObject::tr("The report and its tables go into this folder:")), 0, 0, 1, 2);
  grid->addWidget(field, 1, 0);
  grid->addWidget(browse, 1, 1);
  grid->addWidget(note, 2, 0, 1, 2);
  grid->addWidget(buttons, 3, 0, 1, 2);

  const auto named = [&] { return suggested.parent_path() / pathNamed(field->text()); };
  QObject::connect(field, &QLineEdit::textChanged, [&] {
    const QString obstacle = obstacleIn(named(), kind);
    const bool replaces = obstacle.isEmpty() && filesOfResult(named(), kind).has_value();
    note->setText(replaces
                      ? QObject::tr("It holds an earlier %1. Files that you added or changed there are kept.")
                            .arg(toQt(kind))
                      : obstacle);
    buttons->button(QDialogButtonBox::Ok)->setText(replaces ? QObject::tr("Replace") : QObject::tr("Export"));
    buttons->button(QDialogButtonBox::Ok)->setEnabled(obstacle.isEmpty());
    keepBoth->setVisible(replaces);
  });
  QObject::connect(browse, &QPushButton::clicked, [&] {
    const auto chosen =
        pathNamed(QFileDialog::getExistingDirectory(&dialog, {}, nameOfPath(named().parent_path())));
    if (!chosen.empty()) {
      field->setText(nameOfPath(filesOfResult(chosen, kind) ? chosen : chosen / suggested.filename()));
    }
  });
  QObject::connect(keepBoth, &QPushButton::clicked, [&] {
    field->setText(nameOfPath(freeLike(named())));
    dialog.accept();
  });
  QObject::connect(buttons, &QDialogButtonBox::accepted, &dialog, &QDialog::accept);
  QObject::connect(buttons, &QDialogButtonBox::rejected, &dialog, &QDialog::reject);
  field->setText(nameOfPath(obstacleIn(suggested, kind).isEmpty() ? suggested : freeLike(suggested)));
  buttons->button(QDialogButtonBox::Ok)->setDefault(true);
  return dialog.exec() == QDialog::Accepted ? std::optional(named()) : std::nullopt;
}

}  // namespace heatwake::viewer
