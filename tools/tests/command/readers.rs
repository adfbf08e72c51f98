//! Our own readers and parsers, on anything at all.

use lartvio::input::{recognise, Candidate, Hints, Input};
use lartvio::values;
use lartvio_host::{Format, Rect, Size, Standard};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Reads a file to its end, and says whether that gave an error or a frame.
fn read(name: &str, bytes: Vec<u8>) -> bool {
    match recognise(
        name.into(),
        Box::new(std::io::Cursor::new(bytes)),
        None,
        Hints {
            matrix: None,
            sizes: &[Candidate::of_size(Size::new(4, 2))],
        },
    ) {
        Ok(Input::Video(video)) => video.frames.take(9).map_while(Result::ok).all(|frame| {
            frame
                .fit(Size::new(8, 6), 4.0 / 3.0)
                .into_picture(false)
                .uyvy
                .len()
                == 96
        }),
        Ok(Input::Raw(file)) => {
            file.frames(Size::new(4, 2), Format::Uyvy, "--size")
                .unwrap()
                .count()
                > 0
        }
        Ok(Input::S16(file, signal)) => signal.check_rate(&file.path, None, Standard::Pal).is_err(),
        Ok(_) => true,
        Err(error) => error.exit_status() == 2 && !error.to_string().contains('\n'),
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1500, rng_seed: RngSeed::Fixed(2002), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn arbitrary_bytes_never_panic(
        name in "x\\.(png|y4m|uyvy|raw|656|s16|u8|wav)",
        start in prop::sample::select(vec![&b""[..], b"\x89PNG\r\n\x1A\n", b"\xFF\xD8\xFF", b"BM", b"P6 ", b"GIF89a", b"II*\0", b"YUV4MPEG2 ", b"RIFF\xFF\0\0\0WAVEfmt \x10\0\0\0\x01\0\x01\0", b"\xFF\0\0\x9D"]),
        rest in prop::collection::vec(any::<u8>(), 0..600),
    ) {
        prop_assert!(read(&name, [start, &rest].concat()));
    }

    #[test]
    fn arbitrary_y4m_headers_never_panic(
        tags in "W[0-9]{1,2} H[0-9]( (C(420|411|422|444|444alpha|mono|420p10|mono16|9)|I[tbpm?]|[AF][0-9]{0,20}:?[0-9]{0,2}|[WH]-?[0-9]{0,21}|X.{0,4}|.?)){0,4}",
        data in prop::collection::vec(any::<u8>(), 0..2000),
    ) {
        let header = format!("YUV4MPEG2 {tags}\nFRAME\n");
        prop_assert!(read("x.y4m", [header.as_bytes(), &data].concat()));
    }

    #[test]
    fn arbitrary_option_values_never_panic(text in "[0-9a-zA-Zµ×é@+#.,: -]{0,14}") {
        let accepted = [values::size(&text).is_ok(), values::crop(&text).is_ok(), values::time(&text).is_ok(), values::frequency(&text).is_ok(), values::colour(&text).is_ok(), values::fault(&text).is_ok()];
        prop_assert!(accepted.contains(&false));
    }
}

#[test]
fn options_are_taken_as_people_type_them() {
    assert_eq!(values::size(" 720X576 "), Ok(Size::new(720, 576)));
    assert_eq!(
        values::crop("320x240+40+20"),
        Ok(Rect::new(320, 240, 40, 20))
    );
    assert_eq!(
        (values::standard("PAL"), values::format("Gray")),
        (Ok(Standard::Pal), Ok(Format::Grey))
    );
    for text in [
        "13.5M",
        "13.5",
        "13.5 MHz",
        "13500000",
        "13500k",
        "13.5e6",
        "13_500_000Hz",
    ] {
        assert_eq!(values::frequency(text), Ok(13_500_000), "{text}");
    }
    for text in ["2ms", "2 MS", "2000us", "2000µs", "0.002s"] {
        assert_eq!(values::time(text), Ok(2_000_000_000), "{text}");
    }
    assert!(
        values::time("2").is_err()
            && values::time("-1ms").is_err()
            && values::frequency("nan").is_err()
    );
}
