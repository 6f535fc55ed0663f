//! Times libcertheta.so beside native FLINT or beside another build: the two take turns in one process, on the same points.

mod doubles;
#[cfg(feature = "flint")]
mod flint;
mod library;
mod points;

use library::{Certheta, Run, Task};
use points::{Family, Generator, Point};
use std::error::Error;
use std::str::FromStr;
use std::time::Instant;

const USAGE: &str = "usage: scripts/bench/compare [--commit COMMIT] [options]
  --commit COMMIT                     the peer is that commit's library, and not FLINT
  --genus 1,2      --bits 53,1024     the cells; by default, those of the manual
  --function theta|j|eta|p            the last three are of genus 1
  --z zero,generic
  --method auto,series,duplication,newton   a column for each; the ratio is for the first
  --threads 1,2                       likewise
  --family reduced|unreduced|tall|diagonal|torsion
  --order N                           Taylor coefficients up to this order
  --points N                          how many points a cell rotates over (5; 3 above 100,000 bits)
  --seconds S                         the least time for each cell (0.3)
  --doubles                           instead, one characteristic of a prepared tau in doubles";

const METHODS: [&str; 4] = ["auto", "series", "duplication", "newton"];
const BITS: [u32; 9] = [53, 128, 256, 1024, 4096, 16384, 65536, 262_144, 1_048_576];

/// The highest precision of the manual's table, by genus.
const HIGHEST_BITS: [u32; 5] = [1_048_576, 1_048_576, 262_144, 4096, 53];

struct Settings {
    /// The peer, unless that is FLINT.
    earlier: Option<Certheta>,
    family: Family,
    task: Task,
    points: Option<u32>,
    seconds: f64,
    /// A method and a number of threads for each of our columns.
    columns: Vec<[i32; 2]>,
}

impl Settings {
    /// The peer's ways to evaluate a point, of which the fastest counts.
    fn peers<'a>(&self, point: &'a Point, bits: u32) -> Vec<Option<Run<'a>>> {
        #[cfg(feature = "flint")]
        if self.earlier.is_none() {
            return flint::runs(point, bits, self.task).into_iter().map(Some).collect();
        }
        vec![self.earlier.as_ref().and_then(|earlier| earlier.run(point, bits, self.task, self.columns[0]))]
    }
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// Microseconds for one call. A short call is timed in a burst, after one that has brought its code and data back
/// into the processor's caches.
fn time(run: &mut Run) -> f64 {
    let mut burst = |calls: u32| {
        let start = Instant::now();
        (0..calls).for_each(|_| run());
        start.elapsed().as_secs_f64() * 1e6 / f64::from(calls)
    };
    let first = burst(1);
    if first > 20e3 {
        return first;
    }
    let calls = (1e3 / burst(1)).clamp(1.0, 1e4);
    burst(calls as u32)
}

fn three_digits(x: f64) -> String {
    let decimals = if x < 1.0 {
        3
    } else if x < 10.0 {
        2
    } else {
        usize::from(x < 100.0)
    };
    format!("{x:.decimals$}")
}

fn measure(library: &Certheta, settings: &Settings, genus: usize, bits: u32, at_origin: bool) -> Vec<String> {
    let mut generator = Generator::new(genus, bits);
    let count = settings.points.unwrap_or(if bits > 100_000 { 3 } else { 5 });
    let points: Vec<_> = (0..count).map(|index| generator.point(settings.family, at_origin, index)).collect();
    // For each point: the peer's functions, and then our columns. Setting a build of ours up warms its caches.
    let mut runs: Vec<Vec<Option<Run>>> = Vec::new();
    for point in &points {
        let ours = settings.columns.iter().map(|&column| library.run(point, bits, settings.task, column));
        runs.push(settings.peers(point, bits).into_iter().chain(ours).collect());
    }
    let peers = runs[0].len() - settings.columns.len();
    runs[0][..peers].iter_mut().flatten().for_each(|warm_up| warm_up());

    let (start, mut rounds) = (Instant::now(), Vec::<Vec<Option<f64>>>::new());
    while rounds.is_empty() || start.elapsed().as_secs_f64() < settings.seconds {
        rounds
            .extend(runs.iter_mut().map(|runs| runs.iter_mut().map(|run| run.as_mut().map(time)).collect()));
    }
    let column = |j: usize| rounds.iter().map(|round| round[j]).collect::<Option<Vec<_>>>().map(median);
    let quotient = |i: usize, j: usize| {
        rounds.iter().map(|round| Some(round[i]? / round[j]?)).collect::<Option<_>>().map(median)
    };
    let fastest_peer = (0..peers)
        .min_by(|&i, &j| column(i).partial_cmp(&column(j)).expect("times are numbers"))
        .unwrap_or(0);
    let times = [fastest_peer].into_iter().chain(peers..runs[0].len()).map(column);
    let figures = times.chain([quotient(fastest_peer, peers)]);
    figures.map(|figure| figure.map_or("-".into(), three_digits)).collect()
}

fn list<T: FromStr<Err: Error + 'static>>(
    arguments: &mut pico_args::Arguments,
    name: &'static str,
) -> Result<Option<Vec<T>>, Box<dyn Error>> {
    let text: Option<String> = arguments.opt_value_from_str(name)?;
    Ok(text.map(|text| text.split(',').map(str::parse).collect()).transpose()?)
}

fn compare() -> Result<(), Box<dyn Error>> {
    let arguments = &mut pico_args::Arguments::from_env();
    if arguments.contains(["-h", "--help"]) {
        println!("{USAGE}");
        return Ok(());
    }
    let doubles = arguments.contains("--doubles");
    let (genera, bits) = (list::<usize>(arguments, "--genus")?, list::<u32>(arguments, "--bits")?);
    let zs = list::<String>(arguments, "--z")?.unwrap_or(vec!["zero".into(), "generic".into()]);
    let methods = list::<String>(arguments, "--method")?.unwrap_or(vec!["auto".into()]);
    let threads = list::<i32>(arguments, "--threads")?.unwrap_or(vec![1]);
    let (mut columns, mut titles) = (Vec::new(), Vec::new());
    for name in &methods {
        let method =
            METHODS.iter().position(|known| known == name).ok_or(format!("there is no method {name}"))?;
        columns.extend(threads.iter().map(|&count| [method as i32, count]));
        titles.extend(threads.iter().map(|&count| {
            if count == 1 { format!("{name}, µs") } else { format!("{name} on {count} threads, µs") }
        }));
    }
    let order = arguments.opt_value_from_str("--order")?.unwrap_or(0);
    let task = match arguments.opt_value_from_str::<_, String>("--function")?.as_deref() {
        None | Some("theta") => Task::Theta(order),
        Some("j") => Task::J,
        Some("eta") => Task::Eta,
        Some("p") => Task::P,
        Some(name) => return Err(format!("there is no function {name}").into()),
    };
    let (genera, zs) = match task {
        Task::Theta(_) => (genera, zs),
        Task::P => (Some(vec![1]), vec!["generic".into()]),
        Task::J | Task::Eta => (Some(vec![1]), vec!["zero".into()]),
    };
    let earlier: Option<String> = arguments.opt_value_from_str("--earlier")?;
    let settings = Settings {
        earlier: earlier.as_deref().map(Certheta::open).transpose()?,
        family: arguments.opt_value_from_str("--family")?.unwrap_or(Family::Reduced),
        task,
        points: arguments.opt_value_from_str("--points")?.filter(|&count| count > 0),
        seconds: arguments.opt_value_from_str("--seconds")?.unwrap_or(0.3),
        columns,
    };
    let library = Certheta::open(&arguments.free_from_str::<String>()?)?;
    if let Some(unknown) = arguments.opt_free_from_str::<String>()? {
        return Err(format!("unknown argument {unknown}").into());
    }
    if doubles {
        doubles::print_table(&library);
        return Ok(());
    }
    if genera.iter().flatten().any(|&genus| genus == 0) || bits.iter().flatten().any(|&bits| bits < 8) {
        return Err("the genus starts at 1, and the precision at 8 bits".into());
    }
    if let Some(unknown) = zs.iter().find(|z| *z != "zero" && *z != "generic") {
        return Err(format!("z is zero or generic, not {unknown}").into());
    }

    let peer = if earlier.is_some() { "earlier" } else { "FLINT" };
    println!("| genus | bits | z | {peer}, µs | {} | ratio |", titles.join(" | "));
    println!("|{}", "---:|".repeat(5 + titles.len()));
    for &genus in genera.as_deref().unwrap_or(&[1, 2, 3, 4, 5]) {
        for &precision in bits.as_deref().unwrap_or(&BITS) {
            let is_listed = HIGHEST_BITS.get(genus - 1).is_some_and(|&highest| precision <= highest);
            for z in zs.iter().filter(|_| is_listed || bits.is_some() && (genera.is_some() || genus <= 3)) {
                let figures = measure(&library, &settings, genus, precision, z == "zero").join(" | ");
                println!("| {genus} | {precision} | {z} | {figures} |");
            }
        }
    }
    Ok(())
}

fn main() {
    if let Err(error) = compare() {
        eprintln!("compare: {error}\n{USAGE}");
        std::process::exit(2);
    }
}
