#pragma once

#include <QBoxLayout>
#include <QHeaderView>
#include <QLabel>
#include <QLineEdit>
#include <QTableWidget>
#include <QToolButton>
#include <functional>

// The small widgets and layouts that several views share.

namespace heatwake::viewer {

/// A vertical layout without margins or spacing.
inline QVBoxLayout* newTightColumn(QWidget* parent) {
  auto* column = new QVBoxLayout(parent);
  column->setContentsMargins({});
  column->setSpacing(0);
  return column;
}

/// A label that never takes its text for HTML.
inline QLabel* newPlainLabel(const QString& text = {}) {
  auto* label = new QLabel(text);
  label->setTextFormat(Qt::PlainText);
  return label;
}

/// A label of grey text that wraps.
inline QLabel* newExplanation(const QString& text = {}) {
  QLabel* label = newPlainLabel(text);
  label->setObjectName("quiet");
  label->setWordWrap(true);
  return label;
}

inline QToolButton* newFlatButton(QAction* action, Qt::ToolButtonStyle style = Qt::ToolButtonIconOnly) {
  auto* button = new QToolButton;
  button->setDefaultAction(action);
  button->setToolButtonStyle(style);
  button->setAutoRaise(true);
  return button;
}

/// A text field that calls `submit` when the user has changed its text and is done.
inline QLineEdit* newTextField(QObject* owner, const std::function<void(const QString&)>& submit) {
  auto* field = new QLineEdit;
  QObject::connect(field, &QLineEdit::editingFinished, owner, [field, submit] {
    if (field->isModified()) {
      field->setModified(false);
      submit(field->text());
    }
  });
  return field;
}

/// Sets the field's text, unless the user is in the middle of changing it.
inline void showUnlessTyping(QLineEdit& field, const QString& text) {
  if (!field.isModified()) {
    field.setText(text);
    field.setCursorPosition(0);
  }
}

/// A compact table to choose one row from.
inline QTableWidget* newRowTable(const char* name) {
  auto* table = new QTableWidget;
  table->setObjectName(name);
  table->setEditTriggers(QAbstractItemView::NoEditTriggers);
  table->setSelectionBehavior(QAbstractItemView::SelectRows);
  table->setSelectionMode(QAbstractItemView::SingleSelection);
  table->setShowGrid(false);
  table->setWordWrap(false);
  table->setAlternatingRowColors(true);
  table->verticalHeader()->hide();
  table->verticalHeader()->setMinimumSectionSize(1);
  table->verticalHeader()->setDefaultSectionSize(table->fontMetrics().height() + 6);
  table->horizontalHeader()->setHighlightSections(false);
  table->horizontalHeader()->setSortIndicator(-1, Qt::AscendingOrder);
  return table;
}

}  // namespace heatwake::viewer
