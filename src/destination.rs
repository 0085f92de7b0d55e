//! Where output goes: a plain file, which is replaced whole, or anything else, which is added to.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// How many symbolic links are followed, as on Linux.
const MOST_LINKS: usize = 40;
/// The folders whose entries stand for files that a process has open.
const DESCRIPTORS: [&str; 2] = ["/proc", "/dev/fd"];

/// A path that is to be written to.
///
/// A plain file is replaced whole or not at all, also behind a symbolic link. Whatever else the path
/// names is written in place: a device, a pipe, or an open file such as `/dev/stdout`.
///
/// ```no_run
/// mudecide::Destination::new("notes.txt").save(|file| file.write_all(b"all or nothing"))?;
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Destination(Kind);

#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(not(unix), expect(dead_code, reason = "only Unix tells that a path is a stream"))]
enum Kind {
    /// The last part of the path is no link.
    Plain(PathBuf),
    InPlace(PathBuf),
    StandardOutput,
    StandardError,
}

impl Destination {
    /// Looks at what the path names now.
    #[must_use]
    pub fn new(path: impl AsRef<Path>) -> Self {
        let path = path.as_ref();
        let found = fs::metadata(path).ok();
        let stream = found.as_ref().and_then(standard_stream);
        let plain = || followed(path).filter(|_| found.is_none_or(|found| found.is_file()));
        let kind = stream.or_else(|| plain().map(Kind::Plain));
        Self(kind.unwrap_or_else(|| Kind::InPlace(path.to_owned())))
    }

    /// Whether this is a plain file, which may not exist yet.
    #[must_use]
    pub fn is_plain(&self) -> bool {
        matches!(self.0, Kind::Plain(_))
    }

    /// Opens it for writing bit by bit. A plain file starts empty, and anything else is added to.
    pub fn open(&self) -> io::Result<Box<dyn Write + Send>> {
        Ok(match &self.0 {
            Kind::Plain(path) => Box::new(File::create(path)?),
            Kind::InPlace(path) => Box::new(File::options().append(true).open(path)?),
            Kind::StandardOutput => Box::new(io::stdout()),
            Kind::StandardError => Box::new(io::stderr()),
        })
    }

    /// Writes all of it. A plain file then holds either what it held before, or all that `content`
    /// wrote, and keeps its permissions.
    pub fn save(&self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        let Kind::Plain(path) = &self.0 else {
            let mut writer = self.open()?;
            return content(&mut writer).and_then(|()| writer.flush());
        };
        let mut file = tempfile::Builder::new()
            .prefix(".mudecide")
            .make_in(folder_of(path), |name| File::create_new(name))?;
        content(file.as_file_mut())?;
        if let Ok(old) = fs::metadata(path) {
            file.as_file().set_permissions(old.permissions())?;
        }
        file.as_file().sync_all()?;
        file.persist(path).map(drop).map_err(|failed| failed.error)
    }
}

/// The end of a chain of symbolic links, unless it passes a file descriptor or is a circle.
fn followed(path: &Path) -> Option<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..=MOST_LINKS {
        let Ok(folder) = folder_of(&path).canonicalize() else { return Some(path) };
        if DESCRIPTORS.iter().any(|descriptors| folder.starts_with(descriptors)) {
            return None;
        }
        let Ok(target) = fs::read_link(&path) else { return Some(path) };
        path = folder.join(target);
    }
    None
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The stream that already goes to this file. Opened anew, the file would have a second position,
/// and the two would write over each other.
#[cfg(unix)]
fn standard_stream(file: &fs::Metadata) -> Option<Kind> {
    use std::os::fd::{AsFd, BorrowedFd};
    use std::os::unix::fs::MetadataExt;

    let is_file = |stream: BorrowedFd| {
        let open = stream.try_clone_to_owned().and_then(|stream| File::from(stream).metadata());
        open.is_ok_and(|open| (open.dev(), open.ino()) == (file.dev(), file.ino()))
    };
    if is_file(io::stdout().as_fd()) {
        Some(Kind::StandardOutput)
    } else {
        is_file(io::stderr().as_fd()).then_some(Kind::StandardError)
    }
}

#[cfg(not(unix))]
fn standard_stream(_: &fs::Metadata) -> Option<Kind> {
    None
}
