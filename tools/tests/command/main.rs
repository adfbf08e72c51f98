//! The `lartvio` command, run as its users run it. ffmpeg and hacktv are the outside judges.

mod analogue;
mod cache;
mod converter;
mod damage;
mod defaults;
mod edid;
mod example;
mod files;
mod generated;
mod hdmi;
mod imports;
mod integration;
mod lcd;
#[cfg(target_os = "linux")]
mod linux;
mod manual;
mod mixtures;
mod overwriting;
mod processing;
mod readers;
mod released;
mod runs;
mod scaling;
mod screens;
mod shape;
mod text;
mod video;

use std::path::PathBuf;
use std::process::Command;

/// A scratch folder with `lartvio` on the path. `$M` selects the miniature raster.
struct TestDir(tempfile::TempDir);

impl TestDir {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// The exit status, and all that was printed.
    fn try_sh(&self, script: &str) -> (i32, String) {
        let script = format!("set -o pipefail; M='--standard miniature'; F='ffmpeg -v error -y'; lartvio() {{ \"$LARTVIO\" \"$@\"; }}; {script}");
        let output = Command::new("bash")
            .args(["-ec", &script])
            .env("LARTVIO", env!("CARGO_BIN_EXE_lartvio"))
            // For the kernel module, which users build without it.
            .env("KCFLAGS", "-Werror")
            .current_dir(self.0.path())
            .output()
            .unwrap();
        (
            output.status.code().unwrap(),
            String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned(),
        )
    }

    fn sh(&self, script: &str) -> String {
        let (status, log) = self.try_sh(script);
        assert_eq!(status, 0, "{script}\n{log}");
        log
    }

    /// Asserts exit status 2, and one line that holds `words`.
    fn refuses(&self, script: &str, words: &str) {
        let (status, log) = self.try_sh(script);
        assert!(
            status == 2 && log.contains(words) && log.lines().count() == 1,
            "{script}: {status}\n{log}"
        );
    }

    fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    fn write(&self, name: &str, bytes: &[u8]) {
        std::fs::write(self.path(name), bytes).unwrap();
    }

    fn rgb(&self, name: &str) -> Vec<u8> {
        // `image::open` would compile every decoder again.
        let picture = image::load_from_memory(&self.read(name)).unwrap();
        picture.into_rgb8().into_raw()
    }

    fn report(&self, name: &str) -> serde_json::Value {
        serde_json::from_slice(&self.read(name)).unwrap()
    }

    fn names(&self) -> Vec<String> {
        let mut names: Vec<_> = self
            .0
            .path()
            .read_dir()
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    /// A smooth picture with every colour in gamut, and no two corners alike.
    fn paint(&self, name: &str, width: u32, height: u32) {
        let ramp = |at: u32, of: u32| (40 + at * 170 / of) as u8;
        image::RgbImage::from_fn(width, height, |x, y| {
            image::Rgb([
                ramp(x, width),
                ramp(y, height),
                ramp(x + y, width + height) / 2 + 40,
            ])
        })
        .save(self.path(name))
        .unwrap();
    }
}

fn largest_difference(a: &[u8], b: &[u8]) -> u8 {
    assert_eq!(a.len(), b.len());
    a.iter().zip(b).map(|(a, b)| a.abs_diff(*b)).max().unwrap()
}

fn psnr(a: &[u8], b: &[u8]) -> f64 {
    assert_eq!(a.len(), b.len());
    let squares: f64 = a
        .iter()
        .zip(b)
        .map(|(a, b)| f64::from(a.abs_diff(*b)).powi(2))
        .sum();
    10.0 * (255.0 * 255.0 * a.len() as f64 / squares).log10()
}

fn noise(bytes: usize) -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(1);
    (0..bytes)
        .map(|n| {
            if n % 2 == 0 {
                random.u8(108..148)
            } else {
                random.u8(70..180)
            }
        })
        .collect()
}
