//! What comes out of a source, in order.

use lartvio_testbench::Block;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Seen {
    /// With its field.
    Begin(u32),
    End,
    Line,
    BadCode,
    BadLine,
    BadField,
    /// Its components, and its marks as from [`marks`].
    Pixel([u32; 3], [u32; 4]),
}

/// Frame start, line start, line end and field, for pixel `x` of a line.
pub fn marks(first_line: bool, x: usize, width: usize, field: u32) -> [u32; 4] {
    [
        (first_line && x == 0).into(),
        (x == 0).into(),
        (x + 1 == width).into(),
        field,
    ]
}

/// Gives the source a clock, and notes what it says.
pub fn step(source: &mut Block, seen: &mut Vec<Seen>) {
    // A block that passes a source's stream on calls its own side `out`.
    let side = if source.has("marks_valid") {
        ""
    } else {
        "_out"
    };
    let port =
        |source: &mut Block, group: &str, name: &str| source.get(&format!("{group}{side}_{name}"));
    let field = port(source.tick(), "marks", "field");
    for (name, event) in [
        ("line", Seen::Line),
        ("bad_code", Seen::BadCode),
        ("bad_line", Seen::BadLine),
        ("bad_field", Seen::BadField),
        ("field_end", Seen::End),
        ("field_begin", Seen::Begin(field)),
    ] {
        seen.extend((port(source, "events", name) == 1).then_some(event));
    }
    if port(source, "marks", "valid") == 1 {
        seen.push(Seen::Pixel(
            ["y_r", "cb_g", "cr_b"].map(|name| port(source, "pixel", name)),
            ["frame_start", "line_start", "line_end", "field"]
                .map(|name| port(source, "marks", name)),
        ));
    }
}

pub fn without(mut seen: Vec<Seen>, unwanted: &[Seen]) -> Vec<Seen> {
    seen.retain(|event| !unwanted.contains(event));
    seen
}

pub fn without_pixels(mut seen: Vec<Seen>) -> Vec<Seen> {
    seen.retain(|event| !matches!(event, Seen::Pixel(..)));
    seen
}
