//! Between YUYV and planes.

use lartvio_testbench::{blocks::*, Block};

const PAIRS: usize = 12;

/// Y, Cb, Y and Cr.
type Line = [[u8; 4]; PAIRS];

/// The bytes of each plane that a line has. If they are `interleaved`, Cr is with Cb.
fn planes_of(line: &Line, interleaved: bool) -> [Vec<u8>; 3] {
    let take = |places: &[usize]| {
        Vec::from_iter(
            line.iter()
                .flat_map(|pair| places.iter().map(|at| pair[*at])),
        )
    };
    match interleaved {
        true => [take(&[0, 2]), take(&[1, 3]), Vec::new()],
        false => [take(&[0, 2]), take(&[1]), take(&[3])],
    }
}

/// The planes whose word ends with this pair.
fn ends_word(pair: usize, interleaved: bool) -> u32 {
    match (pair % 4, interleaved) {
        (1 | 3, true) => 0b011,
        (1, false) => 0b001,
        (3, false) => 0b111,
        _ => 0,
    }
}

fn any_line(block: &mut Block) -> Line {
    [(); PAIRS].map(|()| block.random.u32(..).to_le_bytes())
}

#[test]
fn the_splitter_deals_samples_to_their_planes_and_rounds_shared_chroma_up() {
    let mut block = Block::new(&PLANE_SPLITTER, 1);
    let mut above = any_line(&mut block);
    for turn in 0..16 {
        let (line, shares, interleaved) = (any_line(&mut block), turn % 2 == 1, turn & 2 != 0);
        block
            .set("step_shares_chroma", shares)
            .set("step_interleaved", interleaved);
        let mut got: [Vec<u8>; 3] = Default::default();
        for clock in 0..2 * PAIRS + 3 {
            let (pair, is_step) = (
                (clock / 2).min(PAIRS - 1),
                clock % 2 == 1 && clock < 2 * PAIRS,
            );
            block
                .set("step_pair", pair as u32)
                .set("from_fifo", u32::from_le_bytes(line[pair]))
                .set("ends_word", ends_word(pair, interleaved))
                .set("step_valid", is_step);
            assert_eq!(block.high("fifo_moves"), is_step);
            for (n, plane) in got.iter_mut().enumerate() {
                if block.get("rings_move") >> n & 1 == 1 {
                    plane.extend(block.get(&format!("to_rings_{n}")).to_le_bytes());
                }
            }
            block.tick();
        }
        let mut stored = line;
        for (pair, other) in stored.iter_mut().zip(above).filter(|_| shares) {
            for at in [1, 3] {
                pair[at] = (u16::from(pair[at]) + u16::from(other[at])).div_ceil(2) as u8;
            }
        }
        assert_eq!(got, planes_of(&stored, interleaved));
        above = line;
    }
}

#[test]
fn the_merger_gathers_yuyv_and_repeats_the_chroma_above_in_a_line_that_has_none() {
    let mut block = Block::new(&PLANE_MERGER, 1);
    let mut above = any_line(&mut block);
    for turn in 0..16 {
        let (line, has_chroma, interleaved) = (any_line(&mut block), turn % 2 == 0, turn & 2 != 0);
        block
            .set("step_has_chroma", has_chroma)
            .set("step_interleaved", interleaved);
        let (planes, mut words) = (planes_of(&line, interleaved), [0; 3]);
        for pair in 0..PAIRS {
            for (n, plane) in planes.iter().enumerate() {
                let word = plane.as_chunks().0.get(words[n]).unwrap_or(&[0; 4]);
                block.set(&format!("from_rings_{n}"), u32::from_le_bytes(*word));
            }
            let ends = ends_word(pair, interleaved);
            block.set("step_pair", pair as u32).set("ends_word", ends);
            assert_eq!(block.tick().all(["rings_move", "fifo_moves"]), [0, 0]);
            assert_eq!(block.set("step_valid", true).get("rings_move"), ends);
            block.tick().set("step_valid", false);
            let ([first, _, second, _], [_, cb, _, cr]) = (
                line[pair],
                if has_chroma { line[pair] } else { above[pair] },
            );
            assert_eq!(
                block.all(["fifo_moves", "to_fifo"]),
                [1, u32::from_le_bytes([first, cb, second, cr])]
            );
            (0..3).for_each(|n| words[n] += (ends >> n & 1) as usize);
        }
        above = line;
    }
}
