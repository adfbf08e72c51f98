//! The AXI port: its channels under random stalls, and the register slave.

use lartvio_testbench::{blocks::AXI_PORT, Block};
use std::collections::VecDeque;

fn port() -> Block {
    let mut port = Block::new(&AXI_PORT, 1);
    port.tick().set("aresetn", true).ticks(5);
    port
}

/// Address, length and ID, after checking what never changes.
fn request(port: &mut Block, channel: &str) -> [u32; 3] {
    let mut get = |name: &str| port.get(&format!("m_axi_{channel}{name}"));
    assert_eq!(
        ["size", "burst", "lock", "cache", "prot"].map(&mut get),
        [2, 1, 0, 3, 0]
    );
    ["addr", "len", "id"].map(get)
}

#[test]
fn each_burst_is_asked_for_once_with_its_words_and_each_answer_reaches_its_channel() {
    let mut port = port();
    let (mut asked, mut lasts, mut taken) = (
        [const { VecDeque::new() }; 2],
        VecDeque::new(),
        VecDeque::new(),
    );
    let (mut bursts, mut in_burst) = (0, false);
    for clock in 0..30_000 {
        port.scramble("m_axi").scramble("write_data");
        if clock / 1_000 % 2 == 1 {
            port.set_all("m_axi_", &[("awready", 1), ("wready", 1), ("arready", 1)]);
        }
        let [valid, write, address, length, owner] = port.all([
            "burst_valid",
            "burst_write",
            "burst_address",
            "burst_length",
            "owner",
        ]);
        let accepts = port.all(["capture_reply_accept", "display_reply_accept"]);
        if accepts != [0; 2] {
            assert_eq!((valid, accepts), (1, [1 - owner, owner]));
            asked[write as usize].push_back([address << 2, length, owner]);
            lasts.extend(
                (0..=length)
                    .filter(|_| write == 1)
                    .map(|n| u32::from(n == length)),
            );
            bursts += 1;
        }
        for (channel, asked) in ["ar", "aw"].into_iter().zip(&mut asked) {
            let offered = port
                .high(&format!("m_axi_{channel}valid"))
                .then(|| request(&mut port, channel));
            assert_eq!(offered.as_ref(), asked.front());
            if port.high(&format!("m_axi_{channel}ready")) {
                asked.pop_front();
            }
        }
        assert_eq!(port.high("m_axi_wvalid"), !taken.is_empty());
        assert!(!in_burst || !taken.is_empty(), "a pause in the data");
        if port.all(["m_axi_wvalid", "m_axi_wready"]) == [1, 1] {
            let word = [taken.pop_front().unwrap(), lasts.pop_front().unwrap(), 15];
            assert_eq!(
                port.all(["m_axi_wdata", "m_axi_wlast", "m_axi_wstrb"]),
                word
            );
            in_burst = word[1] == 0;
        }
        taken.extend(port.high("take").then(|| port.get("write_data")));

        let [rvalid, rid, rresp, rlast, rdata, bvalid, bresp] = [
            "rvalid", "rid", "rresp", "rlast", "rdata", "bvalid", "bresp",
        ]
        .map(|name| port.get(&format!("m_axi_{name}")));
        port.tick();
        for (side, read, written) in [
            ("capture", rvalid & !rid, bvalid),
            ("display", rvalid & rid, 0),
        ] {
            assert_eq!(
                ["word", "done", "error", "unmapped"]
                    .map(|name| port.get(&format!("{side}_reply_{name}"))),
                [
                    read & !(rresp >> 1),
                    read & rlast | written,
                    read & rresp >> 1 | written & bresp >> 1,
                    0
                ]
            );
        }
        assert_eq!(
            port.all(["read_data", "m_axi_rready", "m_axi_bready"]),
            [rdata, 1, 1]
        );
        if accepts != [0; 2] {
            port.scramble("burst")
                .scramble("owner")
                .set("burst_valid", false);
        } else if valid == 0 {
            let (shift, display) = (port.random.u32(..16), port.random.bool());
            let length = port.scramble("burst").get("burst_length") >> shift;
            let owner = display && !port.high("burst_write");
            port.set("burst_length", length).set("owner", owner);
        }
    }
    assert!(bursts > 500, "{bursts}");
}

#[test]
fn an_idle_port_offers_a_burst_on_the_next_clock() {
    for wait in 0..20 {
        for (write, valid) in [(false, "m_axi_arvalid"), (true, "m_axi_awvalid")] {
            let mut port = port();
            for _ in 0..wait {
                port.scramble("burst").set("burst_valid", false).tick();
            }
            port.set("burst_write", write).set("burst_valid", true);
            assert_eq!(port.tick().all([valid, "capture_reply_accept"]), [1, 1]);
        }
    }
}

#[test]
fn each_register_access_is_done_once_and_answered_until_the_answer_is_taken() {
    let mut port = port();
    let ready = ["s_axil_awready", "s_axil_wready", "s_axil_arready"];
    let mut last_write = None;
    for round in 0..400 {
        // An address without its data, or data without its address, waits.
        port.scramble("s_axil").set("s_axil_arvalid", false);
        if round % 2 == 0 {
            port.set(["s_axil_awvalid", "s_axil_wvalid"][round / 2 % 2], false);
            assert!((0..3).all(|_| port.tick().all(ready) == [0; 3] && !port.high("access_active")));
            last_write = None;
        }
        let wanted = port.random.u32(1..4);
        let strobes = 15 ^ u32::from(round % 3 == 0) << (round % 4);
        port.set_all(
            "s_axil_",
            &[
                ("awvalid", wanted),
                ("wvalid", wanted),
                ("arvalid", wanted >> 1),
                ("wstrb", strobes),
            ],
        );
        assert!((0..2).any(|_| port.tick().all(ready) != [0; 3]));
        let write = port.get("s_axil_awready");
        assert_eq!(port.all(ready), [write, write, 1 - write]);
        assert!(wanted & (2 - write) != 0 && (wanted < 3 || last_write != Some(write)));
        last_write = Some(write);
        let index = port.get(["s_axil_araddr", "s_axil_awaddr"][write as usize]) / 4;
        let (data, answer) = (
            port.get("s_axil_wdata"),
            port.scramble("register_data").get("register_data"),
        );
        for clock in 0..7 {
            assert_eq!(
                port.all([
                    "access_active",
                    "access_index",
                    "access_write",
                    "access_data",
                    "s_axil_bvalid",
                    "s_axil_rvalid"
                ]),
                [
                    1,
                    index,
                    write & u32::from(clock == 1 && strobes == 15),
                    data,
                    0,
                    0
                ]
            );
            assert_eq!(port.tick().scramble("s_axil").all(ready), [0; 3]);
        }
        loop {
            assert_eq!(
                port.all(["s_axil_bvalid", "s_axil_rvalid", "access_write"]),
                [write, 1 - write, 0]
            );
            match write {
                1 => assert_eq!(port.get("s_axil_bresp"), 2 * u32::from(strobes != 15)),
                _ => assert_eq!(port.all(["s_axil_rdata", "s_axil_rresp"]), [answer, 0]),
            }
            let taken = port.high(["s_axil_rready", "s_axil_bready"][write as usize]);
            port.tick().scramble("s_axil").scramble("register_data");
            if taken {
                break;
            }
        }
        assert_eq!(
            port.all(["s_axil_bvalid", "s_axil_rvalid", "access_active"]),
            [0; 3]
        );
    }
}

#[test]
fn one_clock_of_reset_silences_every_channel_and_holds_the_core_for_four_more() {
    let mut port = port();
    let talk = [
        "m_axi_awvalid",
        "m_axi_wvalid",
        "m_axi_arvalid",
        "s_axil_awready",
        "s_axil_wready",
        "s_axil_arready",
        "s_axil_bvalid",
        "s_axil_rvalid",
        "access_active",
        "take",
    ];
    for round in 0..400 {
        for _ in 0..=round % 23 {
            port.scramble("").set("aresetn", true).tick();
        }
        port.scramble("").set("aresetn", false).tick();
        for _ in 0..4 {
            assert_eq!((port.get("reset"), port.all(talk)), (1, [0; 10]));
            port.scramble("").set("aresetn", true).tick();
        }
        for _ in 0..round % 9 {
            assert_eq!((port.get("reset"), port.all(talk)), (0, [0; 10]));
            port.clear("").set("aresetn", true).tick();
        }
    }
}
