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
    let field = source.tick().get("marks_field");
    for (name, event) in [
        ("events_line", Seen::Line),
        ("events_bad_code", Seen::BadCode),
        ("events_bad_line", Seen::BadLine),
        ("events_bad_field", Seen::BadField),
        ("events_field_end", Seen::End),
        ("events_field_begin", Seen::Begin(field)),
    ] {
        seen.extend(source.high(name).then_some(event));
    }
    if source.high("marks_valid") {
        seen.push(Seen::Pixel(
            source.all(["pixel_y_r", "pixel_cb_g", "pixel_cr_b"]),
            source.all([
                "marks_frame_start",
                "marks_line_start",
                "marks_line_end",
                "marks_field",
            ]),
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
