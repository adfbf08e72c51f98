//! The AXI port: its channels under random stalls, and the register slave.

use lartvio_testbench::{blocks::*, Block};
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
    // The first three places write, and read their page tables' entries. The other four read.
    let mut port = Block::new(&AXI_PORT_2, 1);
    port.tick().set("aresetn", true).ticks(5);
    let (mut asked, mut lasts, mut taken) = (
        [const { VecDeque::new() }; 2],
        VecDeque::new(),
        VecDeque::new(),
    );
    // The owners of the reads with each ID, and of the writes.
    let mut owed = [const { VecDeque::new() }; 3];
    let (mut bursts, mut in_burst, mut writer, mut most_owed) = (0, false, 0, 0);
    for clock in 0..30_000 {
        port.scramble("m_axi").scramble("write_data");
        if clock / 1_000 % 2 == 1 {
            port.set_all("m_axi_", &[("awready", 1), ("wready", 1), ("arready", 1)]);
        }
        let is_deaf = clock / 500 % 5 == 0;
        for (valid, id) in [("m_axi_rvalid", port.get("m_axi_rid")), ("m_axi_bvalid", 2)] {
            if is_deaf || owed[id as usize].is_empty() {
                port.set(valid, false);
            }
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
        if port.high("answers_take") {
            assert_eq!(port.get("answers_writer"), writer);
            taken.push_back(port.get("write_data"));
        }

        let [rvalid, rid, rresp, rlast, rdata, bvalid, bresp] = [
            "rvalid", "rid", "rresp", "rlast", "rdata", "bvalid", "bresp",
        ]
        .map(|name| port.get(&format!("m_axi_{name}")));
        assert_eq!(
            [
                "word",
                "read_done",
                "read_error",
                "write_done",
                "write_error"
            ]
            .map(|name| port.get(&format!("answers_{name}"))),
            [
                rvalid & !(rresp >> 1),
                rvalid & rlast,
                rvalid & rresp >> 1,
                bvalid,
                bvalid & bresp >> 1
            ]
        );
        for (name, valid, ends, id) in [
            ("answers_reader", rvalid, rlast, rid),
            ("answers_answered", bvalid, 1, 2),
        ] {
            assert!(valid == 0 || port.get(name) == owed[id as usize][0]);
            if valid & ends == 1 {
                owed[id as usize].pop_front();
            }
        }

        let [valid, write, address, length, owner, accept] = port.all([
            "burst_valid",
            "burst_write",
            "burst_address",
            "burst_length",
            "owner",
            "answers_accept",
        ]);
        if accept == 1 {
            let id = u32::from(owner >= 3);
            assert_eq!(valid, 1);
            asked[write as usize].push_back([address << 2, length, id]);
            lasts.extend(
                (0..=length)
                    .filter(|_| write == 1)
                    .map(|n| u32::from(n == length)),
            );
            owed[(id + 2 * write) as usize].push_back(owner);
            (bursts, writer) = (bursts + 1, if write == 1 { owner } else { writer });
        }
        most_owed = most_owed.max(owed.iter().map(VecDeque::len).min().unwrap());
        assert_eq!(
            port.tick()
                .all(["read_data", "m_axi_rready", "m_axi_bready"]),
            [rdata, 1, 1]
        );

        if accept == 1 {
            port.scramble("burst")
                .scramble("owner")
                .set("burst_valid", false);
        } else if valid == 0 {
            let shift = port.random.u32(..16);
            let length = port.scramble("burst").get("burst_length") >> shift;
            let places = if port.high("burst_write") { 3 } else { 7 };
            let owner = port.random.u32(..places);
            port.set("burst_length", length).set("owner", owner);
        }
    }
    assert!(bursts > 500 && most_owed > 2, "{bursts} {most_owed}");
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
            assert!(port.high("answers_accept") && port.tick().high(valid));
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
        "answers_take",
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
