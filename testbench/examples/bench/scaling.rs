//! The scalers and the deinterlacer beside ffmpeg's, on video that Debian ships.

use super::{command, row};
use image::RgbImage;
use lartvio::synth::{luts_by_block, measure, Target};
use lartvio_hdl::{Design, Sink};
use lartvio_testbench::expect::psnr;
use lartvio_testbench::{area, folder_with, run};
use tempfile::TempDir;

const IMAGEIO: &str = "/usr/lib/python3/dist-packages/imageio/resources/images";
const FORENSICS: &str = "/usr/share/forensics-samples/original-files";
/// Fields of each clip, of which the first two and the last have too few neighbours to be judged.
const FIELDS: usize = 16;

struct Bench(TempDir);

impl Bench {
    fn sh(&self, script: &str) {
        let script = format!(
            "F='ffmpeg -v error -y'; L='{}'; {script}",
            command().display()
        );
        run(self.0.path(), "bash", &["-ec", &script]);
    }

    /// A file's frames through one of ffmpeg's filters, in a pixel format.
    fn decoded(&self, name: &str, filter: &str, format: &str) -> Vec<u8> {
        self.sh(&format!(
            "$F -i {name} -vf {filter} -vsync 0 -pix_fmt {format} -f rawvideo frames.raw"
        ));
        std::fs::read(self.0.path().join("frames.raw")).expect("frames")
    }

    fn scaled(&self, name: &str, size: &str, how: &str) -> Vec<u8> {
        self.decoded(
            name,
            &format!("scale={size}:flags={how}+accurate_rnd+full_chroma_int+full_chroma_inp"),
            "rgb24",
        )
    }

    fn rgb(&self, name: &str) -> Vec<u8> {
        self.decoded(name, "null", "rgb24")
    }
}

fn score(got: &[u8], truth: &[u8]) -> f64 {
    assert_eq!(got.len(), truth.len());
    psnr(got.iter().copied().zip(truth.iter().copied()))
}

/// Each clip, and the frame from which it is taken.
fn clips() -> [(String, u32); 4] {
    [
        (format!("{IMAGEIO}/cockatoo.mp4"), 0),
        (format!("{IMAGEIO}/realshort.mp4"), 0),
        (format!("{FORENSICS}/movie1/VID_20191220_170832.mp4"), 10),
        (format!("{FORENSICS}/movie2/movie-hello.mp4"), 100),
    ]
}

fn deinterlacing(bench: &Bench) {
    let mut all = Vec::new();
    for (clip, first) in clips() {
        bench.sh(&format!(
            "$F -i {clip} -vf trim=start_frame={first},scale=720:576,setsar=16/15,format=yuv422p,setpts=N/50/TB -r 50 -frames {FIELDS} p.y4m
             $F -i p.y4m -vf tinterlace=interleave_top,setfield=tff -r 25 i.y4m
             $L loopback i.y4m --mode 576p50 -o default.y4m
             $L loopback i.y4m --mode 576p50 --deinterlace bob --format uyvy -o bob.y4m
             $F -i i.y4m -vf bwdif=1 theirs.y4m
             # A monitor gets RGB, so what we are compared with goes the same way.
             $L display p.y4m --mode 576p50 --format uyvy -o truth.y4m
             $L display theirs.y4m --mode 576p50 --format uyvy -o bwdif.y4m"
        ));
        let luma = |name: &str, filter: &str| {
            let frames = bench.decoded(name, &format!("{filter},extractplanes=y"), "gray");
            frames[2 * 720 * 576..(FIELDS - 1) * 720 * 576].to_vec()
        };
        let truth = luma("truth.y4m", "null");
        let ways = [
            ("default.y4m", "null"),
            ("bwdif.y4m", "null"),
            ("bob.y4m", "null"),
            ("truth.y4m", "tinterlace=interleave_top,fps=50"),
        ];
        let [own, bwdif, bob, weave] =
            ways.map(|(name, filter)| score(&luma(name, filter), &truth));
        let measured = format!("{own:.1} dB; bwdif {bwdif:.1}, bob {bob:.1}, weave {weave:.1}");
        row(clip.rsplit('/').next().unwrap_or_default(), measured);
        all.push([own, bwdif, bob, weave]);
    }
    let [own, bwdif, bob, weave] =
        [0, 1, 2, 3].map(|way| all.iter().map(|clip| clip[way]).sum::<f64>() / 4.0);
    let measured = format!("{own:.1} dB; bwdif {bwdif:.1}, bob {bob:.1}, weave {weave:.1}");
    row("Interlaced video on a monitor, the mean of those", measured);
}

fn resizing(bench: &Bench) {
    bench.sh(&format!(
        "$F -i {FORENSICS}/pic1/IMG_20200827_231612.jpg -vf format=rgb24,scale=1280:720:flags=lanczos,setsar=1 big.png
         $F -i big.png -vf scale=720:576:flags=lanczos,setsar=0 pal.png
         $F -i big.png -vf scale=512:288:flags=lanczos small.png
         $L capture big.png --mode 720p60 --memory axi --size 400x224 -o shrunk.png
         $L capture pal.png --size 640x480 -o captured.png
         $L capture pal.png --size 640x480 --design lart -o picked.png
         $L loopback pal.png --mode 640x480 -o shown.png
         $L display small.png --mode 720p60 -o enlarged.png"
    ));
    let (big, lanczos) = (
        bench.rgb("big.png"),
        bench.scaled("big.png", "400:224", "lanczos"),
    );
    let mean = area::in_floating_point(
        &RgbImage::from_raw(1280, 720, big.clone()).expect("a picture"),
        400,
        224,
    );
    let [own, exact] = [
        score(&bench.rgb("shrunk.png"), &lanczos),
        score(&mean, &lanczos),
    ];
    let measured = format!("{own:.2} dB; the mean in floating point {exact:.2}");
    row("720p captured at 400x224, against Lanczos", measured);

    let lanczos = bench.scaled("pal.png", "640:480", "lanczos");
    let nearest = score(&bench.scaled("pal.png", "640:480", "neighbor"), &lanczos);
    let [captured, picked, shown] =
        ["captured.png", "picked.png", "shown.png"].map(|name| score(&bench.rgb(name), &lanczos));
    let measured = format!("captured {captured:.1} dB, on a monitor {shown:.1}; nearest neighbour {nearest:.1}; `lart` {picked:.1}");
    row("PAL to 640x480, against Lanczos", measured);

    let [own, bicubic] = [
        bench.rgb("enlarged.png"),
        bench.scaled("small.png", "1280:720", "bicubic"),
    ]
    .map(|got| score(&got, &big));
    let measured = format!("{own:.2} dB; ffmpeg's bicubic {bicubic:.2}");
    row("512x288 enlarged to 720p, against the original", measured);
}

pub fn quality() {
    let bench = Bench(folder_with(&[]));
    resizing(&bench);
    deinterlacing(&bench);
}

pub fn size() {
    let design = Design::axi().with_sink(Sink::Dvi.part()).with_enlarger();
    let luts = luts_by_block(&design, Target::Ecp5).expect("synthesis");
    for (what, block) in [
        ("The area filter", "capture.area_filter"),
        ("The upscaler with four taps", "display.upscaler"),
        ("The shrinker", "display.shrinker"),
        (
            "The deinterlacer, with its three channels",
            "display.deinterlacing",
        ),
    ] {
        row(what, format!("{} LUT4", luts[block]));
    }
    let figures = measure(&design, Target::Ecp5, folder_with(&[]).path(), None).expect("synthesis");
    let [bus, display] = ["bus", "display"].map(|clock| figures.fmax_mhz[clock]);
    let (cells, blocks) = (figures.logic_cells, figures.ram_bits / 18_432);
    row(
        "`saa7113` to `dvi` on AXI, with them all",
        format!("{cells} LUT4, {blocks} RAM blocks; bus {bus:.1}, display {display:.1} MHz"),
    );
}
