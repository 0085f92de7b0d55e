//! A pool of worker processes, so that a crash or a blown limit costs one row only.

use std::io::{self, BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::{Duration, Instant};

use mudecide::Limit;

use super::fingerprint;
use super::row::{Answer, Row};
use super::task::Task;
use super::worker::{Reply, Settings};
use crate::cli::Failure;
use crate::cli::output::json_line;

/// How long after its time limit a silent worker is killed. Its own watchdog acts well before.
const PATIENCE: Duration = Duration::from_secs(1);
/// How often the pool looks for an interrupt and for silent workers.
const TICK: Duration = Duration::from_millis(50);

/// Gives tasks to at most `size` workers, and yields rows as they finish.
/// Dropping the pool kills the workers.
pub struct Pool {
    program: PathBuf,
    settings: Settings,
    size: usize,
    tasks: std::vec::IntoIter<Task>,
    workers: Vec<Worker>,
    started: usize,
    sender: Sender<Event>,
    events: Receiver<Event>,
    interrupted: Arc<AtomicBool>,
}

/// A reply from the worker with this number, or `None` at the end of its output.
type Event = (usize, Option<Reply>);

struct Worker {
    number: usize,
    process: Child,
    busy: Option<Assignment>,
}

struct Assignment {
    task: Task,
    /// It is taken before the worker reads, so a file that changes meanwhile counts as changed.
    fingerprint: String,
    since: Instant,
}

impl Assignment {
    fn finished(self, row: Row, settings: &Settings) -> Row {
        let row = if row.unread { settings.with_expectation(row, &self.task) } else { row };
        Row { fingerprint: Some(self.fingerprint), ..row }
    }

    /// The row of a task to which there will be no reply.
    fn abandoned(self, answer: Answer, settings: &Settings) -> Row {
        let (seconds, unread) = (self.since.elapsed().as_secs_f64(), answer == Answer::Unknown);
        let row = Row { answer, seconds, unread, ..settings.blank_row(self.task.key.clone()) };
        self.finished(row, settings)
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

impl Pool {
    pub fn new(tasks: Vec<Task>, settings: Settings, size: usize) -> Result<Self, Failure> {
        // On Linux this is the running program, even if its file is replaced during a long run.
        let running = Some(PathBuf::from("/proc/self/exe")).filter(|path| path.exists());
        let program = running.map_or_else(std::env::current_exe, Ok).map_err(cannot_start)?;
        let interrupted = Arc::new(AtomicBool::new(false));
        let flag = Arc::clone(&interrupted);
        // This leaves alone a signal that is ignored, as under nohup. Any signal that is not
        // caught ends the process at once, which loses the summary and no row.
        let _ = ctrlc::try_set_handler(move || flag.store(true, Ordering::Relaxed));
        let (sender, events) = mpsc::channel();
        let (tasks, workers) = (tasks.into_iter(), Vec::new());
        Ok(Self {
            program,
            settings,
            size,
            tasks,
            workers,
            started: 0,
            sender,
            events,
            interrupted,
        })
    }

    pub fn is_interrupted(&self) -> bool {
        self.interrupted.load(Ordering::Relaxed)
    }

    /// The next finished row, or `None` when all are done or the run is interrupted.
    pub fn next(&mut self) -> Result<Option<Row>, Failure> {
        while !self.is_interrupted() {
            self.assign().map_err(cannot_start)?;
            if self.workers.iter().all(|worker| worker.busy.is_none()) {
                break;
            }
            let row = match self.events.try_recv().ok() {
                Some(event) => self.receive(event),
                None => self
                    .kill_overdue()
                    .or_else(|| self.receive(self.events.recv_timeout(TICK).ok()?)),
            };
            if row.is_some() {
                return Ok(row);
            }
        }
        Ok(None)
    }

    fn assign(&mut self) -> io::Result<()> {
        loop {
            let idle = self.workers.iter().position(|worker| worker.busy.is_none());
            if idle.is_none() && self.workers.len() == self.size {
                return Ok(());
            }
            let Some(task) = self.tasks.next() else { return Ok(()) };
            let place = idle.map_or_else(|| self.start(), Ok)?;
            let worker = &mut self.workers[place];
            let fingerprint = fingerprint::of(&task, &self.settings);
            log::info!("worker {} takes {}", worker.number, task.key);
            worker.send(&task);
            worker.busy = Some(Assignment { task, fingerprint, since: Instant::now() });
        }
    }

    /// Starts a worker and gives its place.
    fn start(&mut self) -> io::Result<usize> {
        let mut command = Command::new(&self.program);
        command.arg("worker").stdin(Stdio::piped()).stdout(Stdio::piped());
        #[cfg(unix)]
        std::os::unix::process::CommandExt::arg0(&mut command, "mudecide");
        self.started += 1;
        let (number, sender) = (self.started, self.sender.clone());
        let mut worker = Worker { number, process: command.spawn()?, busy: None };
        let output = worker.process.stdout.take().ok_or(io::ErrorKind::BrokenPipe)?;
        thread::Builder::new().spawn(move || {
            let lines = BufReader::new(output).lines().map_while(Result::ok);
            let replies = lines.map_while(|line| serde_json::from_str(&line).ok());
            replies.map(Some).chain([None]).try_for_each(|reply| sender.send((number, reply)).ok())
        })?;
        worker.send(&self.settings);
        self.workers.push(worker);
        Ok(self.workers.len() - 1)
    }

    fn receive(&mut self, (number, reply): Event) -> Option<Row> {
        let place = self.workers.iter().position(|worker| worker.number == number)?;
        match reply {
            Some(Reply { row, last }) => {
                let assignment = self.workers[place].busy.take()?;
                if last {
                    self.workers.swap_remove(place);
                }
                Some(assignment.finished(row, &self.settings))
            }
            None => {
                let mut worker = self.workers.swap_remove(place);
                let row = worker.busy.take()?.abandoned(Answer::Error, &self.settings);
                // Ctrl-C and a scheduler signal the workers too. That is no crash, and no row.
                thread::sleep(2 * TICK);
                let _ = worker.process.kill();
                let end =
                    worker.process.wait().map_or_else(|e| e.to_string(), |end| end.to_string());
                let message = Some(format!("the worker process died, {end}"));
                (!self.is_interrupted()).then_some(Row { message, ..row })
            }
        }
    }

    fn kill_overdue(&mut self) -> Option<Row> {
        let allowed = self.settings.limits.timeout?.saturating_add(PATIENCE);
        let overdue = |assignment: &Assignment| assignment.since.elapsed() > allowed;
        let place =
            self.workers.iter().position(|worker| worker.busy.as_ref().is_some_and(overdue))?;
        let assignment = self.workers.swap_remove(place).busy.take()?;
        let row = assignment.abandoned(Answer::Unknown, &self.settings);
        Some(Row { message: Some(Limit::Time.to_string()), ..row })
    }
}

impl Worker {
    /// A failed write means that the worker is dead, which the end of its output will tell.
    fn send(&mut self, message: &impl serde::Serialize) {
        if let Some(input) = &mut self.process.stdin {
            let _ = input.write_all(json_line(message).as_bytes());
        }
    }
}

fn cannot_start(error: io::Error) -> Failure {
    Failure::new(format!("cannot start a worker process: {error}"))
}
