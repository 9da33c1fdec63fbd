#include "ide/desktop/masterscope/graph_panel.h"

#include <QBoxLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QSpinBox>
#include <QToolButton>

#include "ide/desktop/common/file_choice.h"
#include "ide/desktop/common/widgets.h"
#include "ide/desktop/masterscope/graph_canvas.h"

namespace reprise {

GraphPanel::GraphPanel(Workbench& workbench)
    : workbench_(workbench),
      function_(widgets::field(tr("Function in the centre"), tr("The function in the centre"))),
      depth_(new QSpinBox),
      legend_(widgets::label()),
      canvas_(new GraphCanvas),
      hint_(widgets::addHint(
          *canvas_, tr("The calls to and from a function are drawn here. Type its name above, and press Enter."),
          {widgets::link(tr("Show me"), [&workbench] { Q_EMIT workbench.tourWanted(TourName::Asking); })})) {
    canvas_->setAccessibleName(tr("Call graph"));
    depth_->setAccessibleName(tr("Depth"));
    setFocusProxy(function_);
    depth_->setPrefix(tr("Depth "));
    depth_->setRange(1, 9);
    depth_->setValue(2);
    legend_->setWordWrap(true);
    QWidget* fit = widgets::toolButton(tr("Fit"), tr("Show the whole graph"), [this] { canvas_->fitAll(); });
    QWidget* save = widgets::toolButton(tr("Export…"), tr("Export the graph"), [this] { exportGraph(); });
    setLayout(widgets::column(
        {widgets::row({function_, depth_, fit, save}, function_), canvas_, widgets::row({legend_}, legend_)}, canvas_));
    canvas_->setContextMenuPolicy(Qt::CustomContextMenu);
    connect(canvas_, &QWidget::customContextMenuRequested, this, [this](QPoint point) {
        if (!canvas_->nameAt(point).isEmpty()) workbench_.popUpMenuFor(canvas_->nameAt(point), *canvas_, point);
    });
    connect(function_, &QLineEdit::returnPressed, this, [this] { centreOn(function_->text().trimmed()); });
    connect(depth_, &QSpinBox::valueChanged, this, &GraphPanel::refresh);
    connect(canvas_, &GraphCanvas::chosen, this, &GraphPanel::centreOn);
    connect(&workbench.lisp, &LispLink::eventEnded, this, &GraphPanel::refresh);
}

void GraphPanel::centreOn(const QString& function) {
    centre_ = function;
    function_->setText(function);
    refresh();
}

void GraphPanel::showEvent(QShowEvent* /*event*/) { refresh(); }

void GraphPanel::refresh() {
    if (centre_.isEmpty() || !isVisible()) return;
    hint_->hide();
    const auto draw = [name = centre_.toStdString(), depth = depth_->value()](const Session& session) {
        return session.callGraph(name, depth);
    };
    workbench_.lisp.look(this, draw, [this](const GraphAnswer& answer) {
        const QString cut = answer.graph.isCutShort ? tr("Only the nearest calls fit. ") : "";
        legend_->setText(
            answer.error ? qt(*answer.error)
                         : cut + tr("Orange is recursive; dashed red is undefined. Click a function to centre on it."));
        canvas_->showGraph(answer.graph);
    });
}

void GraphPanel::exportGraph() {
    if (canvas_->graph().nodes.empty()) return;
    const std::string name = canvas_->graph().nodes.front().name;
    chooseFileToWrite(*this, tr("Export the Call Graph"), "calls.svg", {"SVG (*.svg)", "PNG (*.png)", "DOT (*.dot)"},
                      [this, name](const QString& path) {
                          workbench_.lisp.perform(request::SaveCallGraph{name, path.toStdString(), depth_->value()});
                      });
}

}  // namespace reprise
