//! Planes, edges, statistics, the camera's loops and keyed video, on the board.

use super::CRig;
use crate::processing::camera;
use crate::MINI;
use lartvio::frame::{Frame, Model};
use lartvio_host::chips::Resolution;
use lartvio_host::*;
use lartvio_sim::{time_of, Setup};
use lartvio_testbench::c_driver::{types, Code, Handle};
use lartvio_testbench::processing::{self, edges, sums};
use lartvio_testbench::{designs, expect, pattern, screens};

const SIZE: Size = Size::new(96, 32);

fn television() -> CRig {
    let mut rig = CRig::new(Setup::for_design(&processing::television(), MINI).unwrap());
    rig.bus().play(Box::new(|| Some(pattern(SIZE, 3))));
    rig
}

fn source(format: CaptureFormat) -> Frame {
    let features = designs::features_of(&processing::television());
    expect::capture(
        &pattern(SIZE, 3),
        format,
        SIZE,
        FieldOrder::TopFirst,
        features,
    )
}

/// What the screen shows a while later, with no call to the driver.
fn assert_shows(rig: &mut CRig, frame: &Frame, format: DisplayFormat, adjustment: Adjustment) {
    rig.bus().run_for(5 * time_of(MINI.frame_time()));
    let shown = std::iter::from_fn(|| rig.bus().take_shown())
        .last()
        .unwrap()
        .picture;
    let expected = expect::display_of(frame, format, (0, 0), adjustment);
    expect::assert_close(&shown.uyvy, &expected.uyvy, 2 * shown.width, 1);
}

#[test]
#[ignore = "long: make test-all"]
fn planes_go_both_ways_and_may_lie_anywhere_in_a_buffer() {
    let mut rig = television();
    for own in [Format::Yuv422p, Format::Yuv420p, Format::Nv12] {
        let format = CaptureFormat::new(MINI).with_format(own);
        rig.start_capture(format, CRig::buffer);
        rig.bus().await_source();
        let (_, bytes) = rig.next_frame();
        assert!(bytes == source(format).to_fields(own, true), "{own}");
        rig.stop_capture();

        let display = DisplayFormat::new(MINI).with_format(own);
        let mut padded = types::DisplayFormat::from(display);
        (padded.stride, padded.chroma_stride, padded.chroma_starts) = (112, 100, [9000, 4000]);
        let mut layout = types::Layout::default();
        rig.set_display_format(&padded, &mut layout).unwrap();
        assert_eq!(layout.starts[1], 9000);
        let buffer = rig.filled(layout, &bytes);
        rig.queue_display(buffer, 1)
            .and_then(|()| rig.display_on())
            .unwrap();
        rig.wait_for_vsync(200_000).unwrap();
        assert_shows(
            &mut rig,
            &expect::buffer_of(&bytes, display),
            display,
            Adjustment::default(),
        );
        rig.display_off().unwrap();
        padded.chroma_starts[0] += 2;
        assert!(rig
            .set_display_format(&padded, &mut layout)
            .unwrap_err()
            .1
            .contains("begin on a word"));
    }
}

#[test]
#[ignore = "long: make test-all"]
fn edges_change_while_the_stream_is_on_and_each_frame_has_its_sums() {
    let mut rig = television();
    let mut format = CaptureFormat::new(MINI)
        .with_format(Format::Edges)
        .with_statistics();
    rig.start_capture(format, |rig, bytes| {
        let statistics = Box::into_raw(Box::<types::Statistics>::default()) as usize;
        Handle::new(types::Buffer {
            statistics,
            ..rig.buffer(bytes).get()
        })
    });
    rig.bus().await_source();
    let frame = source(format);
    let luma = image::GrayImage::from_fn(96, 32, |x, y| {
        image::Luma([frame.pixels.get_pixel(x, y)[0]])
    });
    for threshold in [16, 70] {
        let (buffer, bytes) = [(); 3].map(|()| rig.next_frame())[2].clone();
        assert!(
            bytes == edges::of_frame(&luma, 2, format.edges, 0),
            "{threshold}"
        );
        // SAFETY: it is never freed, and no call is under way.
        let given = unsafe { *(buffer.statistics as *const types::Statistics) };
        let given = given.sums[..6]
            .as_flattened()
            .iter()
            .map(|one| [one.red, one.green, one.blue, one.focus].map(u32::from));
        assert_eq!(
            Vec::from_iter(given),
            sums::of_rgb(
                &processing::rgb_as_built(&frame),
                StatisticsOptions::default()
            )
        );
        (format.edges.threshold, format.edges.filter) = (70, EdgeFilter::Pattern);
        rig.set_edges(&format.edges.into()).unwrap();
    }
}

#[test]
#[ignore = "long: make test-all"]
fn keyed_video_needs_no_call_and_gives_its_buffer_back() {
    let mut rig = television();
    let (capture, display) = (CaptureFormat::new(MINI), DisplayFormat::new(MINI));
    let display = display.with_format(Format::Rgb565);
    let crop = Rect::new(40, 20, 0, 0);
    let mut captured = types::Layout::default();
    rig.set_capture_format(&capture.with_crop(crop).into(), &mut captured)
        .unwrap();
    let video = rig.buffer(captured.bytes);
    assert_eq!(
        rig.keyed_overlay_on(video, 0, 0, 0).unwrap_err().0,
        Code::State
    );

    let mut graphics = screens::noise(SIZE, 1);
    let is_key = |x: u32, y: u32| (x / 8 + y / 3).is_multiple_of(2);
    for (.., pixel) in graphics
        .pixels
        .enumerate_pixels_mut()
        .filter(|(x, y, _)| is_key(*x, *y))
    {
        pixel.0 = [200, 30, 90];
    }
    let (bytes, layout) = (
        graphics.to_memory(display.format),
        rig.start_display(display),
    );
    let (graphics, buffer) = (
        expect::buffer_of(&bytes, display),
        rig.filled(layout, &bytes),
    );
    let adjustment = Adjustment::new(-9, 150, 90);
    rig.set_adjustment(&adjustment.into())
        .and_then(|()| rig.queue_display(buffer, 1))
        .unwrap();
    assert!(rig
        .keyed_overlay_on(video, 57, 0, 0)
        .unwrap_err()
        .1
        .contains("does not lie inside"));
    rig.keyed_overlay_on(video, 21, 7, 0xC8_1E_5A).unwrap();
    rig.bus().await_source();
    let (mut mixed, live) = (graphics.clone(), processing::rgb_as_built(&source(capture)));
    for (x, y, pixel) in mixed.pixels.enumerate_pixels_mut() {
        if is_key(x, y) && (21..61).contains(&x) && (7..27).contains(&y) {
            *pixel = *live.get_pixel(x - 21, y - 7);
        }
    }
    assert_shows(&mut rig, &mixed, display, adjustment);
    assert_eq!(rig.queue_capture(buffer).unwrap_err().0, Code::State);

    rig.capture_off().unwrap();
    assert_eq!(rig.reclaim_overlay(), None, "the display may still read it");
    assert_shows(&mut rig, &graphics, display, adjustment);
    assert_eq!(rig.reclaim_overlay(), Some(video));
    rig.queue_capture(video)
        .and_then(|()| rig.capture_on())
        .unwrap();
    rig.dequeue_capture(200_000, &mut None).unwrap();
}

#[test]
#[ignore = "long: make test-all"]
fn the_c_drivers_exposure_and_white_balance_settle() {
    let mut rig = CRig::new(camera::setup());
    rig.set_automatic(&Automatic::new(true, true).into())
        .unwrap();
    rig.start_capture(
        camera::format(Resolution::Qcif, Format::Rgb24),
        CRig::buffer,
    );
    let picture = Frame::new(camera::scene(), Model::Rgb).into_picture(true);
    rig.bus().play(Box::new(move || Some(picture.clone())));
    camera::assert_settles(&[[4.0; 3], [5.6, 4.0, 2.8]], |factors| {
        camera::light(rig.bus(), factors);
        camera::mean(&rig.next_frame().1, Format::Rgb24)
    });
}
