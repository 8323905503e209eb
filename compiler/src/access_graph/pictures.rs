//! An access graph as DOT and as SVG.

use super::{AccessGraph, Component};
use crate::debug::ComponentKind;
use layout::backends::svg::SVGWriter;
use layout::core::base::Orientation;
use layout::core::color::Color;
use layout::core::geometry::{Point, Position};
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;

const FONT_SIZE: usize = 14;

impl AccessGraph {
    /// The graph in Graphviz's language.
    pub fn to_dot(&self) -> String {
        let mut dot = String::from("digraph access {\n  node [style=filled];\n");
        for (index, component) in self.components.iter().enumerate() {
            let label =
                component.label().replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n");
            dot +=
                &format!("  n{index} [label=\"{label}\", fillcolor=\"{}\"];\n", component.colour());
        }
        dot.extend(self.rights.iter().map(|(user, used)| format!("  n{user} -> n{used};\n")));
        dot + "}\n"
    }

    /// The graph as a picture, with users above what they use.
    pub fn to_svg(&self) -> String {
        // Many arrows make a wide picture, in which they would lie too flat to be told apart.
        let row_gap = (50 + self.rights.len()).min(200) as f64;
        let mut picture = VisualGraph::new(Orientation::TopToBottom);
        let nodes: Vec<_> =
            self.components.iter().map(|it| picture.add_node(it.element(row_gap))).collect();
        // The writer lists the fonts in any order, so with two the picture would differ from run to run.
        let mut arrow = Arrow::simple("");
        arrow.look.font_size = FONT_SIZE;
        for &(user, used) in &self.rights {
            picture.add_edge(arrow.clone(), nodes[user], nodes[used]);
        }
        let mut svg = SVGWriter::new();
        picture.do_it(false, false, false, &mut svg);
        // Some viewers take a transparent fill for a black one.
        svg.finalize().replace("fill=\"transparent\"", "fill=\"none\"") + "\n"
    }
}

impl Component {
    /// The letter is that of Brinch Hansen's figures.
    fn label(&self) -> String {
        let letter = match self.kind {
            ComponentKind::Class => 'C',
            ComponentKind::Monitor => 'M',
            ComponentKind::Process => 'P',
        };
        // A type that has no name goes by that of its variable.
        match self.name.split('[').next() == Some(&self.type_name) {
            true => format!("{}\n{letter}", self.name),
            false => format!("{}\n{letter}: {}", self.name, self.type_name),
        }
    }

    fn colour(&self) -> &'static str {
        match self.kind {
            ComponentKind::Class => "white",
            ComponentKind::Monitor => "lightblue",
            ComponentKind::Process => "wheat",
        }
    }

    fn element(&self, row_gap: f64) -> Element {
        let label = self.label();
        let longest_line = label.lines().map(str::len).max().unwrap_or(0);
        let size = Point::new((longest_line * FONT_SIZE) as f64 * 0.72 + 36.0, 64.0);
        let look =
            StyleAttr::new(Color::fast("black"), 1, Color::from_name(self.colour()), 0, FONT_SIZE);
        let pos = Position::new(Point::zero(), size, Point::zero(), Point::new(40.0, row_gap));
        Element {
            pos,
            ..Element::create(ShapeKind::Circle(label), look, Orientation::TopToBottom, size)
        }
    }
}
