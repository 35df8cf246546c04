//! With the feature `openblas`, links OpenBLAS statically, so that no host's LAPACK can capture our
//! calls.
//!
//! `openblas-src` alone leaves them to the dynamic linker, even with its `static` feature. Only
//! the Debian path is tested.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

/// Names the archive to link, or the folder that holds it.
const OVERRIDE: &str = "SPARSEFILT_OPENBLAS";

/// The archive is linked under this name, so that another crate's search path cannot put a
/// different OpenBLAS in its place.
const ALIAS: &str = "sparsefilt_openblas";

const PACKAGES: &str = "libopenblas-serial-dev (Debian, Ubuntu), openblas-static (Fedora), \
    openblas (Homebrew), mingw-w64-x86_64-openblas (MSYS2), or openblas and lapack for \
    x64-windows-static-md (vcpkg)";

fn variable(name: &str) -> Option<String> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).ok().filter(|value| !value.is_empty())
}

fn target(property: &str) -> String {
    env::var(format!("CARGO_CFG_TARGET_{property}")).unwrap_or_default()
}

fn archive_name(library: &str) -> String {
    match target("ENV").as_str() {
        "msvc" => format!("{library}.lib"),
        _ => format!("lib{library}.a"),
    }
}

/// Where this system's packages put the archive, best first.
fn folders() -> Vec<String> {
    let arch = target("ARCH");
    match (target("OS").as_str(), target("ENV").as_str()) {
        ("macos", _) => variable("HOMEBREW_PREFIX")
            .into_iter()
            .chain(["/opt/homebrew", "/usr/local"].map(String::from))
            .map(|prefix| format!("{prefix}/opt/openblas/lib"))
            .collect(),
        ("windows", "msvc") => {
            let cpu = if arch == "aarch64" { "arm64" } else { "x64" };
            let folder = |root| format!("{root}/installed/{cpu}-windows-static-md/lib");
            Vec::from_iter(variable("VCPKG_ROOT").map(folder))
        }
        ("windows", _) => Vec::from_iter(variable("MINGW_PREFIX").map(|root| root + "/lib")),
        _ => {
            let debian = match arch.as_str() {
                "x86" => "i386-linux-gnu".to_owned(),
                "arm" => "arm-linux-gnueabihf".to_owned(),
                "powerpc64" => "powerpc64le-linux-gnu".to_owned(),
                _ => format!("{arch}-linux-gnu"),
            };
            let debian = ["serial", "pthread"].map(|kind| format!("{debian}/openblas-{kind}"));
            let others = [
                "/usr/lib64",
                "/usr/lib",
                "/usr/local/lib",
                "/opt/OpenBLAS/lib",
            ];
            let debian = debian.into_iter().map(|path| format!("/usr/lib/{path}"));
            debian.chain(others.map(String::from)).collect()
        }
    }
}

fn find_archive() -> Result<PathBuf, String> {
    let file = archive_name("openblas");
    if let Some(given) = variable(OVERRIDE) {
        let mut paths = [PathBuf::from(&given), Path::new(&given).join(&file)].into_iter();
        let found = paths.find(|path| path.is_absolute() && path.is_file());
        return found.ok_or(format!(
            "{OVERRIDE} is {given}, but must be the absolute path of {file} or of its folder"
        ));
    }
    let mut paths = folders().into_iter().map(|at| Path::new(&at).join(&file));
    paths.find(|path| path.is_file()).ok_or(format!(
        "OpenBLAS's static archive, {file}, was not found. Install {PACKAGES}, \
         or set {OVERRIDE} to its path, or build with --no-default-features"
    ))
}

fn place(archive: &Path, alias: &Path) -> io::Result<()> {
    if alias.symlink_metadata().is_ok() {
        fs::remove_file(alias)?;
    }
    #[cfg(unix)]
    return std::os::unix::fs::symlink(archive, alias);
    #[cfg(not(unix))]
    return fs::copy(archive, alias).map(drop);
}

/// Links what each system's build of OpenBLAS needs in turn.
fn link_companions(folder: &Path) {
    let link = |library: &str, folder: &Path| {
        println!("cargo::rustc-link-search=native={}", folder.display());
        println!("cargo::rustc-link-lib={library}");
    };
    let homebrew_openmp = folder.join("../../libomp/lib");
    match (target("OS").as_str(), target("ENV").as_str()) {
        ("macos", _) if homebrew_openmp.is_dir() => link("omp", &homebrew_openmp),
        // vcpkg builds OpenBLAS without its LAPACK half.
        ("windows", "msvc") if folder.join("lapack.lib").is_file() => link("lapack", folder),
        ("windows", "gnu") if folder.join("libgomp.a").is_file() => link("gomp", folder),
        _ => {}
    }
}

fn link() -> Result<(), String> {
    let archive = find_archive()?;
    if archive.to_string_lossy().contains("openblas-pthread") {
        println!(
            "cargo::warning=this OpenBLAS starts idle threads when it is loaded; \
             libopenblas-serial-dev starts none"
        );
    }
    let out = env::var("OUT_DIR").map_err(|error| format!("OUT_DIR: {error}"))?;
    place(&archive, &Path::new(&out).join(archive_name(ALIAS)))
        .map_err(|error| format!("{}: {error}", archive.display()))?;
    println!("cargo::rerun-if-changed={}", archive.display());
    println!("cargo::rustc-link-search=native={out}");
    // Unbundled, or every build would copy the whole archive into the rlib.
    println!("cargo::rustc-link-lib=static:-bundle={ALIAS}");
    link_companions(archive.parent().unwrap_or(&archive));
    Ok(())
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // Rust's runtime leaves a destructor on a thread that has started others, so the code must
    // stay mapped after dlclose. Unlike rustc-cdylib-link-arg, this does not reach dependents.
    if target("OS") == "linux" || target("OS") == "freebsd" {
        println!("cargo::rustc-link-arg=-Wl,-z,nodelete");
    }
    // Documentation builds link nothing.
    if env::var_os("CARGO_FEATURE_OPENBLAS").is_some()
        && variable("DOCS_RS").is_none()
        && let Err(message) = link()
    {
        println!("cargo::error={message}");
    }
}
