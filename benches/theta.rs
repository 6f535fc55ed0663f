//! All theta values at a nearly reduced point, by each method. `scripts/bench/compare` times the C interface beside FLINT.

mod points;

use certheta::ball::Bits;
use certheta::siegel::Selection;
use certheta::theta::{Method, Query, Tau};
use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use std::time::Duration;

fn all_values(criterion: &mut Criterion) {
    for genus in 1..=3 {
        for (at_origin, kind) in [(true, "constants"), (false, "functions")] {
            let mut group = criterion.benchmark_group(format!("genus {genus} {kind}"));
            group
                .sample_size(10)
                .warm_up_time(Duration::from_millis(100))
                .measurement_time(Duration::from_millis(500));
            for bits in [53, 256, 4096, 65536] {
                let (z, tau) = points::generic(genus, 1.2, at_origin, bits, 1);
                for method in [Method::Auto, Method::Series, Method::Duplication, Method::Newton] {
                    let (query, precision) = (Query::values(Selection::All, method), Bits(bits + 3));
                    let evaluate = || Tau::new(tau.clone()).enclose(&z, &query, precision);
                    let is_hopeless = method == Method::Series && bits >> (20 - 4 * genus) > 1;
                    if !is_hopeless && evaluate().is_ok() {
                        group.bench_function(BenchmarkId::new(format!("{method:?}"), bits), |timer| {
                            timer.iter(evaluate)
                        });
                    }
                }
            }
        }
    }
}

criterion_group!(benches, all_values);
criterion_main!(benches);
