//! Composite signals that hacktv makes.

use crate::{noise, Desk};

/// Captures a few frames of a hacktv signal with both analogue sources, and checks each picture's
/// brightness down a column. The column is wide enough to average the subcarrier out.
fn judge_hacktv(desk: &Desk, mode: &str, rate: u32, input: &str, right: impl Fn(&[u32]) -> bool) {
    desk.sh(&format!(
        "(hacktv -m {mode} -s {rate} -t int16 -o file:- {input} || true) | head -c {} > tv.s16",
        rate / 4
    ));
    for source in ["videc", "composite"] {
        desk.sh(&format!("lartvio capture tv.s16 --source {source} --sample-rate {rate} --bus-clock 55.296 --format grey --frames 1 -o out.raw"));
        let mean = |line: &[u8]| line[660..672].iter().map(|y| u32::from(*y)).sum::<u32>() / 12;
        let column: Vec<_> = desk.read("out.raw").chunks(720).map(mean).collect();
        assert!(right(&column), "{source} {mode} {rate}: {column:?}");
    }
}

/// Leaves `tv.s16` sampled at 16 MHz.
fn assert_fields_in_order(desk: &Desk, mode: &str, lines: usize, frames: &str) {
    // The test pattern's edges lie on even rows, where swapped fields would not show. Stripes show them.
    desk.sh(&format!("$F -f lavfi -i \"nullsrc=s={}x{lines}:r={frames}:d=1,geq='if(mod(Y,2),235,16)':128:128\" stripes.y4m", lines * 4 / 3));
    judge_hacktv(desk, mode, 13_500_000, "stripes.y4m", |column| {
        (0..lines - 1).all(|y| column[y].abs_diff([16, 235][y % 2]) < 4)
    });
    for rate in [13_500_000, 16_000_000] {
        // Below the bars lie a red strip and a ramp. PAL's last line is half a line.
        judge_hacktv(desk, mode, rate, "test", |column| {
            let edges = (1..lines - 1).filter(|y| column[*y].abs_diff(column[y - 1]) > 30);
            column.len() == lines && edges.eq([lines - 140, lines - 120])
        });
    }
}

#[test]
fn hacktvs_pal_is_captured_with_its_fields_in_order() {
    assert_fields_in_order(&Desk::new(), "pal", 576, "25");
}

#[test]
fn so_is_its_ntsc_and_a_wrong_sample_rate_or_no_sync_is_named() {
    let desk = Desk::new();
    assert_fields_in_order(&desk, "ntsc", 480, "30000/1001");
    desk.refuses(
        "lartvio capture tv.s16 --standard ntsc --sample-rate 13.5M -o x.png",
        "line rate is 1327",
    );
    desk.refuses(
        "lartvio capture tv.s16 --standard ntsc -o x.png",
        "--sample-rate 16.00M",
    );
    desk.write("hiss.s16", &noise(100_000));
    desk.refuses(
        "lartvio capture hiss.s16 --sample-rate 13.5M -o x.png",
        "no sync",
    );
    desk.refuses("head -c 100001 /dev/zero > flat.s16; lartvio capture flat.s16 --sample-rate 13.5M -o x.png", "no sync");
}
