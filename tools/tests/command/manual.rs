//! The manual's links lead somewhere, and its commands run.

use crate::integration::{checkout, in_venv};
use crate::TestDir;
use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag};
use std::fs;
use std::path::{Path, PathBuf};

/// Each takes minutes, and another test builds the same.
const BUILT_ELSEWHERE: [&str; 2] = [
    "lartvio bitstream --board tang-nano-20k -o converter.fs",
    "lartvio synth --design lart-mini",
];

/// The files that the manual takes a reader to have.
const INPUTS: &str = "
    $F -f lavfi -i testsrc2=1280x720 -frames 1 desktop.png
    $F -f lavfi -i color=magenta:720x576,format=rgb24,drawbox=60:60:200:90:white:fill -frames 1 menu.png
    $F -f lavfi -i testsrc2=720x576:25 -frames 2 -vf setfield=tff,setsar=16/15 -pix_fmt yuv422p clip.y4m
    $F -f lavfi -i sine=r=48000:d=0.08 -ac 2 tape.wav
    $F -i clip.y4m -c:v mpeg4 clip.mp4
    cp clip.y4m tape.y4m";

fn pages() -> Vec<PathBuf> {
    let docs = fs::read_dir(checkout("docs")).unwrap();
    let others = ["README.md", "CHANGELOG.md", "examples/ulx3s/README.md"];
    let all = docs.map(|entry| entry.unwrap().path());
    let mut pages = Vec::from_iter(all.chain(others.map(|path| checkout(path).into())));
    pages.retain(|path| path.extension().is_some_and(|end| end == "md"));
    pages.sort();
    pages
}

/// Each element of a page, with its text.
fn elements(page: &Path) -> Vec<(Tag<'static>, String)> {
    let (source, mut open, mut all) = (fs::read_to_string(page).unwrap(), Vec::new(), Vec::new());
    for event in Parser::new_ext(&source, Options::ENABLE_TABLES) {
        match event {
            Event::Start(tag) => open.push((tag.into_static(), String::new())),
            Event::Text(text) | Event::Code(text) => open.iter_mut().for_each(|one| one.1 += &text),
            Event::End(_) => all.extend(open.pop()),
            _ => {}
        }
    }
    all
}

/// As GitHub makes them of the headings.
fn anchors(page: &Path) -> Vec<String> {
    let is_kept = |c: char| c.is_alphanumeric() || "-_ ".contains(c);
    let headings = elements(page)
        .into_iter()
        .filter(|(tag, _)| matches!(tag, Tag::Heading { .. }));
    Vec::from_iter(headings.map(|(_, text)| {
        text.to_lowercase()
            .replace(|c| !is_kept(c), "")
            .replace(' ', "-")
    }))
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let (mut count, mut broken) = (0, Vec::new());
    for page in pages() {
        for (tag, _) in elements(&page) {
            let (Tag::Link { dest_url: link, .. } | Tag::Image { dest_url: link, .. }) = tag else {
                continue;
            };
            let (file, anchor) = link.split_once('#').unwrap_or((&link, ""));
            let target = if file.is_empty() {
                page.clone()
            } else {
                page.with_file_name(file)
            };
            let is_there = target.exists()
                && (anchor.is_empty() || anchors(&target).iter().any(|one| one == anchor));
            if !is_there && !link.starts_with("https:") {
                broken.push(format!("{}: {link}", page.display()));
            }
            count += 1;
        }
    }
    assert!(count > 100 && broken.is_empty(), "{broken:#?}");
}

/// Blocks that are marked `sh checkout`, `sh desktop` or `sh hardware` are left out.
fn run_commands(is_chosen: fn(&str) -> bool) {
    // Inside the checkout, so that cargo finds the examples.
    let dir = TestDir(tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap());
    dir.paint("photo.jpg", 800, 600);
    dir.sh(INPUTS);
    let mut done = Vec::from(BUILT_ELSEWHERE.map(String::from));
    for page in pages()
        .iter()
        .filter(|page| is_chosen(page.file_name().unwrap().to_str().unwrap()))
    {
        let is_shell = |tag: &Tag| matches!(tag, Tag::CodeBlock(CodeBlockKind::Fenced(kind)) if &**kind == "sh");
        // Several pages emit into the same folder.
        dir.sh("rm -rf rtl");
        for (_, block) in elements(page).iter().filter(|(tag, _)| is_shell(tag)) {
            for line in block
                .lines()
                .map(|line| line.split('#').next().unwrap().trim())
            {
                if !line.is_empty() && !done.iter().any(|old| old == line) {
                    // As in a reader's shell, where `head` may end a pipe.
                    let log = in_venv(&dir, &format!("set +o pipefail; {line}"));
                    assert!(!log.contains("error"), "{line}\n{log}");
                    done.push(line.into());
                }
            }
        }
    }
    assert!(done.len() > 15, "{done:#?}");
}

// In two halves, so that the cores can share them.
#[test]
#[ignore = "long: make test-all"]
fn the_commands_of_the_first_pages_run() {
    run_commands(|name| name < "p");
}

#[test]
#[ignore = "long: make test-all"]
fn the_commands_of_the_last_pages_run() {
    run_commands(|name| name >= "p");
}
