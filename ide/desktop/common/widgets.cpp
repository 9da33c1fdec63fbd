#include "ide/desktop/common/widgets.h"

#include <QAction>
#include <QBoxLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QToolButton>

#include "ide/desktop/common/theme.h"

namespace reprise::widgets {

QLabel* label(const QString& words, Tone tone) {
    auto* made = new QLabel(words);
    made->setTextFormat(Qt::PlainText);
    made->setProperty("tone", tone == Tone::Faint ? "faint" : tone == Tone::Accent ? "accent" : "plain");
    return made;
}

QLineEdit* field(const QString& name, const QString& placeholder) {
    auto* made = new QLineEdit;
    made->setAccessibleName(name);
    made->setPlaceholderText(placeholder);
    return made;
}

QPushButton* link(const QString& title, const std::function<void()>& action) {
    auto* button = new QPushButton(title);
    button->setFlat(true);
    button->setAutoDefault(true);
    button->setCursor(Qt::PointingHandCursor);
    button->setSizePolicy(QSizePolicy::Maximum, QSizePolicy::Fixed);
    QObject::connect(button, &QPushButton::clicked, button, action);
    return button;
}

QToolButton* toolButton(const QString& title, const QString& tip, const std::function<void()>& action) {
    auto* button = new QToolButton;
    button->setText(title);
    button->setToolTip(tip);
    button->setAccessibleName(tip);
    button->setFocusPolicy(Qt::TabFocus);
    QObject::connect(button, &QToolButton::clicked, button, action);
    return button;
}

/// The action has a key, so Tab need not stop at the button.
QToolButton* toolButton(QAction& action) {
    auto* button = new QToolButton;
    button->setDefaultAction(&action);
    button->setAccessibleName(action.text());
    button->setFocusPolicy(Qt::NoFocus);
    theme::follow(*button, [button] { button->setIconSize(QSize(18, 18) + 2 * theme::zoom() * QSize(1, 1)); });
    return button;
}

QWidget* addHint(QWidget& view, const QString& words, std::initializer_list<QWidget*> offers) {
    QLabel* text = label(words);
    text->setWordWrap(true);
    text->setIndent(5);
    auto* hint = new QWidget;
    QBoxLayout* lines = column({text}, nullptr, 7);
    for (QWidget* offer : offers) lines->addWidget(offer);
    lines->addStretch();
    hint->setLayout(lines);
    view.setLayout(column({hint}, hint));
    view.layout()->setSizeConstraint(QLayout::SetNoConstraint);
    return hint;
}

QBoxLayout* column(std::initializer_list<QWidget*> widgets, QWidget* stretched, int margin) {
    auto* layout = new QBoxLayout(QBoxLayout::TopToBottom);
    layout->setContentsMargins(margin, margin, margin, margin);
    layout->setSpacing(margin);
    for (QWidget* widget : widgets) layout->addWidget(widget, widget == stretched ? 1 : 0);
    return layout;
}

QWidget* row(std::initializer_list<QWidget*> widgets, QWidget* stretched, int margin) {
    auto* holder = new QWidget;
    QBoxLayout* layout = column(widgets, stretched, margin);
    layout->setDirection(QBoxLayout::LeftToRight);
    holder->setLayout(layout);
    return holder;
}

void useCodeFont(QWidget& widget, int smaller) {
    theme::follow(widget, [&widget, smaller] { widget.setFont(theme::codeFont(smaller)); });
}

QString toolTip(const QString& words) {
    return "<p style='white-space:pre-wrap'>" + words.left(2000).toHtmlEscaped() + "</p>";
}

}  // namespace reprise::widgets
