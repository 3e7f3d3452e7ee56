//! The gates that an operator stands for.

use super::{Editor, Net, Operator};

impl Editor {
    /// The operator in gates: sums ripple, and a comparison is a tree.
    pub fn dissolve(&mut self, operator: Operator, a: &[Net], b: &[Net]) -> Vec<Net> {
        let is_one =
            |word: &[Net]| word.iter().enumerate().all(|(at, &net)| net == Net::constant(at == 0));
        match operator {
            Operator::Less => vec![self.compare(a, b).0],
            Operator::Add if is_one(b) => {
                let toggles: Vec<Net> = (0..a.len()).map(|bit| self.and_all(&a[..bit])).collect();
                a.iter().zip(toggles).map(|(&bit, toggles)| self.xor(bit, toggles)).collect()
            }
            Operator::Add | Operator::Subtract => {
                let negates = operator == Operator::Subtract;
                let mut carry = Net::constant(negates);
                let sum = |(&a, b): (&Net, &Net)| {
                    let b = b.invert_if(negates);
                    let differ = self.xor(b, a);
                    let sum = self.xor(differ, carry);
                    carry = self.mux(differ, carry, b);
                    sum
                };
                a.iter().zip(b).map(sum).collect()
            }
        }
    }

    /// (`a < b`, `a <= b`)
    fn compare(&mut self, a: &[Net], b: &[Net]) -> (Net, Net) {
        if let ([a], [b]) = (a, b) {
            return (self.and(!*a, *b), self.or(!*a, *b));
        }
        let half = a.len() / 2;
        let (low, high) =
            (self.compare(&a[..half], &b[..half]), self.compare(&a[half..], &b[half..]));
        let (below, within) = (self.and(high.1, low.0), self.and(high.1, low.1));
        (self.or(high.0, below), self.or(high.0, within))
    }
}
