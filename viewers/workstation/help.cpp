#include "heatwake/viewers/workstation/help.h"

#include <QAction>
#include <QDialog>
#include <QPushButton>
#include <QTextBrowser>

#include "heatwake/core/support/error.h"
#include "heatwake/core/support/locations.h"
#include "heatwake/viewers/workstation/qt_values.h"
#include "heatwake/viewers/workstation/widgets.h"

namespace heatwake::viewer {
namespace {

QTextBrowser& newReader(QWidget& window, const char* name, const QString& title) {
  auto* dialog = new QDialog(&window);
  dialog->setAttribute(Qt::WA_DeleteOnClose);
  dialog->setWindowTitle(title);
  dialog->resize(880, 700);
  auto* reader = new QTextBrowser;
  reader->setObjectName(name);
  reader->setOpenExternalLinks(true);
  reader->document()->setDocumentMargin(16);
  auto* back = new QPushButton(QObject::tr("Back"));
  back->hide();
  QObject::connect(back, &QPushButton::clicked, reader, &QTextBrowser::backward);
  QObject::connect(reader, &QTextBrowser::backwardAvailable, back, &QPushButton::setVisible);
  QVBoxLayout* column = newTightColumn(dialog);
  column->addWidget(back, 0, Qt::AlignLeft);
  column->addWidget(reader);
  dialog->show();
  return *reader;
}

}  // namespace

void showManual(QWidget& window, const char* page) {
  const std::filesystem::path file = shareFolder().parent_path() / "doc" / "heatwake" / "docs" / page;
  if (!exists(file)) {
    throw InputError("The manual is not installed: {} is missing.", file.string());
  }
  QTextBrowser& reader = newReader(window, "manual", QObject::tr("The manual"));
  reader.setSource(QUrl::fromLocalFile(nameOfPath(file)));
}

void showKeys(QWidget& window) {
  QString rows;
  for (const QAction* action : window.findChildren<QAction*>()) {
    if (!action->shortcut().isEmpty()) {
      rows += QString("<tr><th align=right>%1<td>%2<td>%3")
                  .arg(action->shortcut().toString(QKeySequence::NativeText).toHtmlEscaped(),
                       action->iconText().toHtmlEscaped(), action->statusTip().toHtmlEscaped());
    }
  }
  newReader(window, "keyList", QObject::tr("Keys")).setHtml("<table cellpadding=3>" + rows + "</table>");
}

}  // namespace heatwake::viewer
