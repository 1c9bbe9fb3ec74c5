use rastrum_tests::desk;

#[test]
fn each_shell_learns_the_subcommands_and_options() {
    let desk = desk!();
    for shell in ["bash", "elvish", "fish", "PowerShell", "zsh"] {
        let script = desk.run(&format!("completions {shell}"));
        for word in ["rastrum", "emulate", "band-rows"] {
            assert!(script.contains(word), "{shell} lacks {word}");
        }
    }
    desk.fails("completions csh", 2, &["bash", "zsh"]);
}
