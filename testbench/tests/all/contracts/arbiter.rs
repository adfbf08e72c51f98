//! The arbiter, with ten channels.

use lartvio_testbench::{blocks::ARBITER, Block};

const CHANNELS: [&str; 10] = [
    "capture",
    "capture_cb",
    "capture_cr",
    "display",
    "display_cb",
    "display_cr",
    "video",
    "next",
    "previous",
    "earlier",
];
const WRITERS: u32 = 3;

fn of(channel: usize, signal: &str) -> String {
    format!("{}_channel_{signal}", CHANNELS[channel])
}

#[test]
fn no_channel_gets_two_bursts_while_another_waits() {
    let mut arbiter = Block::new(&ARBITER, 1);
    let mut random = arbiter.random.fork();
    // For each waiting channel, the others that have been served since it asked.
    let (mut passed, mut served) = ([0_u32; 10], [0; 10]);
    for clock in 0..20_000 {
        let accepted = (0..10).find(|n| arbiter.high(&of(*n, "reply_accept")));
        let [valid, owner] = arbiter.all(["burst_valid", "owner"]);
        for part in ["valid", "write", "address", "length"] {
            assert_eq!(
                arbiter.get(&format!("burst_{part}")),
                arbiter.get(&of(owner as usize, &format!("burst_{part}")))
            );
        }
        arbiter
            .set(
                "answers_accept",
                valid == 1 && accepted.is_none() && random.bool(),
            )
            .tick();
        for n in 0..10 {
            if accepted == Some(n) {
                assert!(arbiter.high(&of(n, "burst_valid")) && owner == n as u32);
                arbiter.clear(&of(n, "burst_valid"));
                (passed[n], served[n]) = (0, served[n] + 1);
            } else if !arbiter.high(&of(n, "burst_valid")) {
                arbiter.scramble(&of(n, "burst")).set(
                    &of(n, "burst_valid"),
                    random.u32(..2 << (clock / 4_000)) == 0,
                );
            } else if let Some(other) = accepted {
                assert_eq!(passed[n] >> other & 1, 0);
                passed[n] |= 1 << other;
            }
        }
    }
    assert!(served.iter().all(|bursts| *bursts > 300), "{served:?}");
}

#[test]
fn each_answer_and_each_word_belongs_to_the_channel_that_the_port_names() {
    let mut arbiter = Block::new(&ARBITER, 1);
    for _ in 0..2_000 {
        let [writer, reader, answered] =
            [WRITERS, 10, WRITERS].map(|places| arbiter.random.u32(..places));
        arbiter.scramble("").set_all(
            "answers_",
            &[
                ("writer", writer),
                ("reader", reader),
                ("answered", answered),
            ],
        );
        assert_eq!(
            arbiter.get("write_data"),
            arbiter.get(&of(writer as usize, "write_data"))
        );
        assert_eq!(arbiter.get("to_channels"), arbiter.get("read_data"));
        let [take, word, read_done, read_error, write_done, write_error] = [
            "take",
            "word",
            "read_done",
            "read_error",
            "write_done",
            "write_error",
        ]
        .map(|name| arbiter.get(&format!("answers_{name}")));
        arbiter.tick();
        for n in 0..10 {
            let [writes, reads, hears] =
                [writer, reader, answered].map(|place| u32::from(place == n as u32));
            assert_eq!(
                ["take", "reply_word", "reply_done", "reply_error"]
                    .map(|signal| arbiter.get(&of(n, signal))),
                [
                    take & writes,
                    word & reads,
                    read_done & reads | write_done & hears,
                    read_error & reads | write_error & hears
                ]
            );
        }
    }
}
