fn main() {
    // The stack that the command has on Linux; the linker's default is an eighth of it.
    println!("cargo::rustc-link-arg=-zstack-size={}", 8 << 20);
    if std::env::var("PROFILE").is_ok_and(|profile| profile == "release") {
        println!("cargo::rustc-link-arg=--compress-relocations");
    }
    println!("cargo::rerun-if-changed=build.rs");
}
