use rastrum_tests::desk;
use serde_json::json;

#[test]
fn the_ready_boards_are_listed() {
    let desk = desk!();
    let (text, report) = (desk.run("boards"), desk.json("boards"));
    let keys = ["name", "chip", "controller", "width", "height", "format"];
    let boards = report["boards"].as_array().unwrap();
    let found = Vec::from_iter(boards.iter().map(|board| keys.map(|key| &board[key])));
    let expected = json!([
        ["pico-display-2", "rp2040", "st7789", 320, 240, "rgb565"],
        ["pico-lcd-1.3", "rp2040", "st7789", 240, 240, "rgb565"],
        ["rp2040-lcd-1.28", "rp2040", "gc9a01", 240, 240, "rgb565"],
        ["pico-ssd1306", "rp2040", "ssd1306", 128, 64, "mono"],
        ["pico2-display-2", "rp2350", "st7789", 320, 240, "rgb565"],
        ["esp32-2424s012", "esp32c3", "gc9a01", 240, 240, "rgb565"],
    ]);
    assert_eq!(json!(found), expected);
    assert!(
        text.contains("pico-ssd1306     RP2040    128x64 mono"),
        "{text}"
    );
}

#[test]
fn a_printed_board_is_a_board_file_that_means_the_same() {
    let desk = desk!();
    for board in desk.json("boards")["boards"].as_array().unwrap() {
        let name = board["name"].as_str().unwrap();
        desk.write("own.toml", desk.run(&format!("boards {name}")));
        let mut ready = desk.json(&format!("check box.scene --board {name}"));
        ready["board"]["name"] = json!("own.toml");
        assert_eq!(desk.json("check box.scene --board own.toml"), ready);
    }
}

#[test]
fn an_unknown_board_is_answered_with_the_known_ones() {
    let desk = desk!();
    let phrases = ["did you mean `pico-display-2`?", "`esp32-2424s012`"];
    desk.fails("boards pico-display2", 1, &phrases);
    desk.fails("check box.scene --board pico-display2", 1, &phrases);
    desk.fails(
        "check box.scene --board my.toml",
        1,
        &["`my.toml`: there is no such file"],
    );
}

#[test]
fn the_manuals_board_files_are_valid() {
    let desk = desk!();
    let manual = rastrum_tests::checkout::root().join("docs/boards.md");
    let manual = std::fs::read_to_string(manual).unwrap();
    let blocks = || manual.split("```").skip(1).step_by(2);
    let files = Vec::from_iter(blocks().filter_map(|block| block.strip_prefix("toml")));
    assert!(files.len() >= 2);
    for file in files {
        desk.write("own.toml", file);
        desk.run("check box.scene --board own.toml");
    }
    let script = blocks().find_map(|block| block.strip_prefix("scene"));
    desk.write("inputs.scene", script.unwrap());
    let report = desk.json("check inputs.scene --board pico-display-2");
    assert_eq!(report["warnings"], 0);
    assert_eq!(
        report["board"]["driven_params"].as_array().unwrap().len(),
        3
    );
}
