//! What no stock tool does. Each test runs itself in the guest, for its second half.

use super::frames;
use crate::TestDir;
use drm::buffer::{self, DrmFourcc, DrmModifier, PlanarBuffer};
use drm::control::{framebuffer, ClipRect, Device as _, FbCmd2Flags};
use lartvio_host::{uio::Uio, CaptureFormat, Format, Lartvio, Standard};
use std::fs::{self, File};
use std::os::fd::{AsFd, AsRawFd, BorrowedFd, FromRawFd, OwnedFd};
use std::time::Duration;

const IN_GUEST: &str = "LARTVIO_TEST_IN_GUEST";

/// What it is to do there, if this is the guest.
fn task() -> Option<String> {
    std::env::var(IN_GUEST).ok()
}

/// The words that run this test in the guest.
fn myself(dir: &TestDir, task: &str) -> String {
    fs::copy(std::env::current_exe().unwrap(), dir.path("tests")).unwrap();
    let name = std::thread::current().name().unwrap().to_owned();
    format!("{IN_GUEST}={task} ./tests --ignored --exact {name}")
}

#[test]
#[ignore = "long: make test-all"]
fn the_rust_drivers_uio_bus_captures_under_linuxs_own_uio_driver() {
    if task().is_some() {
        let mut device = Lartvio::open(Uio::open(0, 50_000_000).unwrap()).unwrap();
        // Polling for the lock would have its whole second simulated.
        device.wake_capture().unwrap();
        std::thread::sleep(Duration::from_secs(1));
        let standard = device.detect_signal().unwrap().unwrap_or(Standard::Ntsc);
        let layout =
            device.set_capture_format(CaptureFormat::new(standard).with_format(Format::Uyvy));
        let mut frame = vec![0; layout.unwrap().bytes() as usize];
        device
            .read_frame(&mut frame, Duration::from_secs(1))
            .unwrap();
        return fs::write("frame", frame).unwrap();
    }
    let (dir, frame) = (TestDir::new(), frames(1, 720, 576).remove(0));
    let files = dir.kernel_files();
    dir.write("in.uyvy", &frame);
    dir.sh(&format!(
        "unset MAKEFLAGS; cp {files}/source/drivers/uio/uio_pdrv_genirq.c .; echo obj-m := uio_pdrv_genirq.o > Kbuild
        make -s -C {files}/amd64/ M=$PWD"
    ));
    dir.guest(
        &format!("--input in.uyvy --sink none --kernel $(cat {files}/release)"),
        &format!(
            "rmmod lartvio lartvio_bench; modprobe uio; insmod uio_pdrv_genirq.ko; modprobe lartvio_bench uio=1
            {}; [ $(cat /sys/class/uio/uio0/event) -ge 2 ]",
            myself(&dir, "capture")
        ),
    );
    assert!(dir.read("frame") == frame);
}

struct Card(File);

impl AsFd for Card {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.0.as_fd()
    }
}

impl Card {
    fn open() -> Self {
        Self(
            File::options()
                .read(true)
                .write(true)
                .open("/dev/dri/card0")
                .unwrap(),
        )
    }

    fn show(&self, picture: framebuffer::Handle) {
        let resources = self.resource_handles().unwrap();
        let crtc = resources.crtcs()[0];
        let mode = self.get_crtc(crtc).unwrap().mode();
        self.set_crtc(crtc, Some(picture), (0, 0), resources.connectors(), mode)
            .unwrap();
    }
}

/// Says that the picture is there, and keeps it there. At its exit the screen would go back to the console.
fn hold() {
    fs::write("/tmp/shown", "").unwrap();
    std::thread::sleep(Duration::from_secs(1000));
}

impl drm::Device for Card {}
impl drm::control::Device for Card {}

struct Uyvy(buffer::Handle, (u32, u32));

impl PlanarBuffer for Uyvy {
    fn size(&self) -> (u32, u32) {
        self.1
    }

    fn format(&self) -> DrmFourcc {
        DrmFourcc::Uyvy
    }

    fn modifier(&self) -> Option<DrmModifier> {
        None
    }

    fn pitches(&self) -> [u32; 4] {
        [2 * self.1 .0, 0, 0, 0]
    }

    fn handles(&self) -> [Option<buffer::Handle>; 4] {
        [Some(self.0), None, None, None]
    }

    fn offsets(&self) -> [u32; 4] {
        [0; 4]
    }
}

/// A V4L2 ioctl that reads and writes a struct of `N` words, which begins with these.
fn try_v4l2<const N: usize>(video: &File, number: u64, start: &[u32]) -> std::io::Result<[u32; N]> {
    let mut words = [0; N];
    words[..start.len()].copy_from_slice(start);
    let direction = if number == STREAMON { 1 } else { 3 };
    let request = direction << 30 | (4 * N as u64) << 16 | u64::from(b'V') << 8 | number;
    // SAFETY: the request holds the array's size, and none of these structs has a pointer in use.
    let result = unsafe { libc::ioctl(video.as_raw_fd(), request, words.as_mut_ptr()) };
    (result == 0)
        .then_some(words)
        .ok_or_else(std::io::Error::last_os_error)
}

fn v4l2<const N: usize>(video: &File, number: u64, start: &[u32]) -> [u32; N] {
    try_v4l2(video, number, start).unwrap_or_else(|cause| panic!("ioctl {number}: {cause}"))
}

const REQBUFS: u64 = 8;
const QBUF: u64 = 15;
const EXPBUF: u64 = 16;
const DQBUF: u64 = 17;
const STREAMON: u64 = 18;
const CAPTURE: u32 = 1;
const MMAP: u32 = 1;
const DMABUF: u32 = 4;

/// Captures into one buffer, and shows that buffer. Nothing here maps it.
fn show_a_capture(is_v4l2s: bool) {
    let video = File::options()
        .read(true)
        .write(true)
        .open("/dev/video0")
        .unwrap();
    let card = Card::open();
    let memory = if is_v4l2s { MMAP } else { DMABUF };
    v4l2::<5>(&video, REQBUFS, &[1, CAPTURE, memory]);
    let (handle, shared) = if is_v4l2s {
        // SAFETY: the kernel has just made it for us.
        let shared =
            unsafe { OwnedFd::from_raw_fd(v4l2::<16>(&video, EXPBUF, &[CAPTURE])[4] as i32) };
        (card.prime_fd_to_buffer(shared.as_fd()).unwrap(), shared)
    } else {
        let dumb = card
            .create_dumb_buffer((720, 576), DrmFourcc::Uyvy, 16)
            .unwrap();
        let handle = buffer::Buffer::handle(&dumb);
        (
            handle,
            card.buffer_to_prime_fd(handle, libc::O_RDWR as u32)
                .unwrap(),
        )
    };
    let mut queued = [0; 17];
    (queued[1], queued[15], queued[16]) = (CAPTURE, memory, shared.as_raw_fd() as u32);
    v4l2::<22>(&video, QBUF, &queued);
    v4l2::<1>(&video, STREAMON, &[CAPTURE]);
    v4l2::<22>(&video, DQBUF, &queued);

    let picture = card
        .add_planar_framebuffer(&Uyvy(handle, (720, 576)), FbCmd2Flags::empty())
        .unwrap();
    card.show(picture);
    hold();
}

/// Lights three rows of a buffer on show, and gives a damage clip for the second alone.
fn draw_with_a_clip() {
    let card = Card::open();
    let mut dumb = card
        .create_dumb_buffer((240, 320), DrmFourcc::Rgb565, 16)
        .unwrap();
    let picture = card.add_framebuffer(&dumb, 16, 16).unwrap();
    card.show(picture);
    let damage = |top| {
        card.dirty_framebuffer(picture, &[ClipRect::new(0, top, 240, top + 1)])
            .unwrap()
    };
    // The first clip has every row read. Once the second is taken, that is over.
    (0..2).for_each(|_| damage(0));
    let mut pixels = card.map_dumb_buffer(&mut dumb).unwrap();
    (100..103).for_each(|row| pixels[480 * row..][..480].fill(0xFF));
    damage(101);
    hold();
}

#[test]
#[ignore = "long: make test-all"]
fn an_8080_panel_is_sent_the_rows_of_a_damage_clip_and_no_others() {
    if task().is_some() {
        return draw_with_a_clip();
    }
    let dir = TestDir::new();
    dir.guest(
        "--source none --sink ssd1289 --screen panel.png",
        &format!(
            "{} &\nuntil [ -e /tmp/shown ]; do kill -0 $!; sleep 0.02; done",
            myself(&dir, "draw")
        ),
    );
    for (y, row) in dir.rgb("panel.png").chunks(3 * 240).enumerate() {
        assert!(row == [255 * u8::from(y == 101); 3 * 240], "row {y}");
    }
}

#[test]
#[ignore = "long: make test-all"]
fn a_captured_buffer_is_shown_through_dmabuf_whichever_side_made_it() {
    if let Some(maker) = task() {
        return show_a_capture(maker == "v4l2");
    }
    let (dir, frame) = (TestDir::new(), frames(1, 720, 576).remove(0));
    dir.write("in.uyvy", &frame);
    for (maker, imported) in [("v4l2", "yes"), ("drm", "no")] {
        dir.guest(
            &format!("--input in.uyvy --screen {maker}.uyvy"),
            &format!(
                "{} &
                until [ -e /tmp/shown ]; do kill -0 $!; sleep 0.02; done
                grep -A16 format=UYVY /sys/kernel/debug/dri/0/framebuffer | holds imported={imported} cat",
                myself(&dir, maker)
            ),
        );
        assert!(dir.read(&format!("{maker}.uyvy")) == frame, "{maker}");
    }
}

/// Both sides refuse a buffer that another driver has made, in whatever pages came first.
fn import_high_pages() {
    const BYTES: u64 = 4096 * 256;
    let memory = File::from(
        rustix::fs::memfd_create("frame", rustix::fs::MemfdFlags::ALLOW_SEALING).unwrap(),
    );
    memory.set_len(BYTES).unwrap();
    rustix::fs::fcntl_add_seals(&memory, rustix::fs::SealFlags::SHRINK).unwrap();
    let (maker, request) = (
        File::open("/dev/udmabuf").unwrap(),
        [memory.as_raw_fd() as u64, 0, BYTES],
    );
    // SAFETY: this is UDMABUF_CREATE with its struct, which gives a new file.
    let shared =
        unsafe { OwnedFd::from_raw_fd(libc::ioctl(maker.as_raw_fd(), 0x4018_7542, &request)) };

    let card = Card::open();
    let picture = card
        .prime_fd_to_buffer(shared.as_fd())
        .map(|handle| Uyvy(handle, (720, 576)));
    assert!(picture
        .and_then(|picture| card.add_planar_framebuffer(&picture, FbCmd2Flags::empty()))
        .is_err());
    let video = File::open("/dev/video0").unwrap();
    v4l2::<5>(&video, REQBUFS, &[1, CAPTURE, DMABUF]);
    let mut queued = [0; 17];
    (queued[1], queued[15], queued[16]) = (CAPTURE, DMABUF, shared.as_raw_fd() as u32);
    assert!(try_v4l2::<22>(&video, QBUF, &queued).is_err());
}

#[test]
#[ignore = "long: make test-all"]
fn with_memory_above_4_gib_frames_are_exact_and_imports_from_there_are_refused() {
    if task().is_some() {
        return import_high_pages();
    }
    let (dir, frame) = (TestDir::new(), frames(1, 720, 576).remove(0));
    dir.write("in.uyvy", &frame);
    dir.paint("in.png", 720, 576);
    let import = myself(&dir, "import");
    dir.guest(
        "--ram 5 --input in.uyvy --screen tv.png --kernel backports",
        &format!(
            "try() {{ v4l2-ctl --stream-user --stream-count=1 --stream-to=$1; {import}; }}
            grab mapped; try user; [ $(dmesg | grep -c 'above 4 GiB') = 2 ]
            rmmod lartvio lartvio_bench; modprobe lartvio; modprobe lartvio_bench narrow_bus=1; try narrow
            $F -i in.png -pix_fmt bgra -f fbdev /dev/fb0"
        ),
    );
    for name in ["mapped", "user", "narrow"] {
        assert!(dir.read(name) == frame, "{name}");
    }
    assert!(crate::psnr(&dir.rgb("tv.png"), &dir.rgb("in.png")) >= 38.0);
}

/// Shows red in 1280x64. With `sets_bt601` it has those codes, and otherwise BT.709's.
fn show_red(sets_bt601: bool) {
    let (card, size) = (Card::open(), (1280, 64));
    drm::Device::set_client_capability(&card, drm::ClientCapability::UniversalPlanes, true)
        .unwrap();
    let mut dumb = card.create_dumb_buffer(size, DrmFourcc::Uyvy, 16).unwrap();
    let pair = if sets_bt601 {
        [90, 81, 240, 81]
    } else {
        [102, 63, 240, 63]
    };
    card.map_dumb_buffer(&mut dumb).unwrap()[..2 * 1280 * 64]
        .copy_from_slice(&pair.repeat(640 * 64));
    let picture = Uyvy(buffer::Buffer::handle(&dumb), size);
    card.show(
        card.add_planar_framebuffer(&picture, FbCmd2Flags::empty())
            .unwrap(),
    );

    let plane = card.plane_handles().unwrap()[0];
    let is_encoding = |(property, _): &(_, u64)| {
        card.get_property(*property).unwrap().name() == c"COLOR_ENCODING"
    };
    let (encoding, value) = card
        .get_properties(plane)
        .unwrap()
        .into_iter()
        .find(is_encoding)
        .unwrap();
    // DRM numbers BT.601 as 0, and BT.709 as 1.
    assert_eq!(value, 1);
    if sets_bt601 {
        card.set_property(plane, encoding, 0).unwrap();
    }
    hold();
}

#[test]
#[ignore = "long: make test-all"]
fn an_hd_framebuffer_is_bt709_until_a_program_sets_the_encoding() {
    if let Some(matrix) = task() {
        return show_red(matrix == "bt601");
    }
    let dir = TestDir::new();
    for matrix in ["bt709", "bt601"] {
        dir.guest(
            "--source none --mode '30 1280 1300 1340 1400 64 66 68 100' --screen monitor.png",
            &format!(
                "{} &\nuntil [ -e /tmp/shown ]; do kill -0 $!; sleep 0.02; done",
                myself(&dir, matrix)
            ),
        );
        let red = [255, 0, 0].repeat(1280 * 64);
        assert!(
            crate::largest_difference(&dir.rgb("monitor.png"), &red) <= 2,
            "{matrix}"
        );
    }
}
