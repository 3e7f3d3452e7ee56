mod decorated;
mod equations;
mod matrices;
mod weights;
mod words;

use super::fuzzing;
use crate::algebra::Field;

fn gf(q: usize) -> Field {
    Field::new(q).unwrap()
}

/// A short run of the fuzz targets on damaged samples, which needs no nightly compiler.
#[test]
fn damaged_samples_never_panic() {
    let mut random = fastrand::Rng::with_seed(1);
    let samples = matrices::FORMS.iter().chain(weights::FORMS).chain(words::POLYNOMIALS);
    let samples = samples.chain(equations::FORMS.iter().map(|(form, _)| form));
    let samples: Vec<&[u8]> = samples.map(|sample| sample.as_bytes()).collect();
    for _ in 0..20_000 {
        let mut data = [&[random.u8(..)], *random.choice(&samples).unwrap()].concat();
        for _ in 0..random.usize(..4) {
            let (other, at) = (random.choice(&samples).unwrap(), random.usize(1..=data.len()));
            let piece = other[random.usize(..other.len())..].iter().take(random.usize(..6));
            data.splice(at..data.len().min(at + random.usize(..4)), piece.copied());
        }
        for target in [fuzzing::matrix, fuzzing::polynomial, fuzzing::words, fuzzing::weights] {
            target(&data);
        }
    }
}
