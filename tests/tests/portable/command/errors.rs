use rastrum_tests::desk;
use rastrum_tests::desk::{assert_fails, ends_on_errors, exits_with};

const COMMANDS: [&str; 5] = [
    "view",
    "render -o out.png",
    "check --json",
    "build -o out.rpak",
    "emulate",
];

#[test]
fn every_command_names_a_bad_input_and_writes_nothing() {
    let desk = desk!();
    desk.write("typo.scene", "// A typing slip.\nbox { colr: 1 }\n");
    desk.write("text.rpak", "This is no pack.");
    desk.run("build box.scene -o box.rpak");
    let mut pack = desk.read("box.rpak");
    desk.write("short.rpak", &pack[..pack.len() / 2]);
    *pack.last_mut().unwrap() ^= 1;
    desk.write("flipped.rpak", pack);
    let files = desk.files();

    for command in COMMANDS.into_iter().filter(ends_on_errors) {
        for (file, phrases) in [
            ("absent.scene", &["absent.scene"][..]),
            ("absent.rpak", &["absent.rpak"]),
            ("typo.scene", &["typo.scene:2:7", "box { colr: 1 }"]),
            ("text.rpak", &["text.rpak", "not a Rastrum pack"]),
            ("short.rpak", &["cut short"]),
            ("flipped.rpak", &["checksum"]),
        ] {
            desk.fails(&format!("{command} {file}"), 1, phrases);
        }
    }
    assert_eq!(desk.files(), files);
}

#[test]
fn bad_usage_has_status_2() {
    let desk = desk!();
    for (arguments, phrase) in [
        ("", "Usage"),
        ("paint box.scene", "paint"),
        ("render box.scene", "--output"),
        ("render box.scene -o out.jpg", ".png or .gif"),
        ("render box.scene -o out.png --duration 1", ".gif"),
        ("render box.scene -o out.gif --duration 0", "above 0"),
        ("render box.scene -o out.png --size 320", "320x240"),
        ("render box.scene -o out.png --size 0x10", "1 to 2048"),
        ("render box.scene -o out.png --time soon", "decimal number"),
        ("render box.scene -o out.png --set tilt", "NAME=VALUE"),
        ("render box.scene -o out.png --ram plenty", "64KiB"),
        ("render box.scene -o out.png --band-rows 0", "--band-rows"),
        ("emulate box.scene --cpu z80", "m0plus, m4"),
        ("emulate box.scene -o out.gif", ".png"),
        ("view box.scene --zoom 0", "--zoom"),
    ] {
        desk.fails(arguments, 2, &[phrase]);
    }
    assert_eq!(desk.files(), ["box.scene"]);
}

#[test]
fn an_unknown_param_is_answered_with_the_known_ones() {
    let desk = desk!();
    desk.write("plain.scene", "box");
    let commands = ["view", "render -o out.png", "emulate"];
    for command in commands.into_iter().filter(ends_on_errors) {
        desk.fails(
            &format!("{command} box.scene --set til=1"),
            1,
            &["`til`", "tilt, reach"],
        );
        desk.fails(
            &format!("{command} plain.scene --set tilt=1"),
            1,
            &["has no params"],
        );
    }
}

#[test]
fn a_closed_pipe_is_no_panic() {
    let desk = desk!();
    for (arguments, status) in [
        ("check box.scene", 0),
        ("--help", 0),
        ("check absent.scene", 1),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = desk.command(arguments);
        exits_with(
            status,
            command.stdout(writer.try_clone().unwrap()).stderr(writer),
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn view_with_no_display_points_to_render() {
    desk!().fails("view box.scene", 1, &["no display", "rastrum render"]);
}

#[test]
fn emulate_with_no_compiler_says_what_to_install() {
    let desk = desk!();
    let mut command = desk.command("emulate box.scene --cpu m4");
    command.env("PATH", desk.path("nothing"));
    assert_fails(
        &mut command,
        1,
        &["rustup target add thumbv7em-none-eabihf"],
    );
}
