//! A list that grows at its end, as a logger's readings do, and the passes that are made over it.
//!
//! The list remembers how far each pass has got. So the same pass, made again, costs only the items that have come
//! since; and it finds just what it would have found from the start, since the steps are the same.

use std::{
    any::Any,
    cell::RefCell,
    collections::BTreeMap,
    fmt,
    ops::{Deref, Range},
};

/// One way to go through a list in order. Its value is all that its steps depend on, apart from the items.
pub trait Pass<T>: PartialEq + Send + 'static {
    /// What it knows of the items so far.
    type Found: Clone + Default + Send + 'static;

    /// Takes in `item`. `before` are the items that it has had already.
    fn step(&self, found: &mut Self::Found, before: &[T], item: &T);

    /// The pass over items that belong to no growing list.
    fn over(&self, items: &[T]) -> Self::Found {
        let mut found = Self::Found::default();
        resume(self, &mut found, items, 0);
        found
    }
}

fn resume<T, P: Pass<T> + ?Sized>(pass: &P, found: &mut P::Found, items: &[T], done: usize) {
    for (index, item) in items.iter().enumerate().skip(done) {
        pass.step(found, &items[..index], item);
    }
}

/// How far one pass has got.
struct Progress<P, F> {
    pass: P,
    /// How many items it has had.
    done: usize,
    found: F,
}

/// It reads as a slice.
pub struct Growing<T> {
    items: Vec<T>,
    /// The `Progress` of each pass, by the index at which it began.
    passes: RefCell<BTreeMap<usize, Vec<Box<dyn Any + Send>>>>,
}

impl<T> Growing<T> {
    pub fn push(&mut self, item: T) {
        self.items.push(item);
    }

    /// The items, for any change at all. The passes then start afresh.
    pub fn rearrange(&mut self) -> &mut Vec<T> {
        self.passes.get_mut().clear();
        &mut self.items
    }

    /// What a pass finds in all the items.
    pub fn pass<P: Pass<T>>(&self, pass: P) -> P::Found {
        self.pass_within(0..self.items.len(), pass)
    }

    /// What a pass finds in these of the items.
    pub fn pass_within<P: Pass<T>>(&self, range: Range<usize>, pass: P) -> P::Found {
        let mut passes = self.passes.borrow_mut();
        let begun_here = passes.entry(range.start).or_default();
        let items = &self.items[range];

        let mut of_its_type = begun_here.iter_mut().filter_map(|one| one.downcast_mut::<Progress<P, P::Found>>());
        let Some(progress) = of_its_type.find(|progress| progress.pass == pass) else {
            let found = pass.over(items);
            begun_here.push(Box::new(Progress { pass, done: items.len(), found: found.clone() }));
            return found;
        };
        if progress.done > items.len() {
            progress.found = pass.over(items);
        } else {
            resume(&pass, &mut progress.found, items, progress.done);
        }
        progress.done = items.len();
        progress.found.clone()
    }
}

impl<T> From<Vec<T>> for Growing<T> {
    fn from(items: Vec<T>) -> Growing<T> {
        Growing { items, passes: RefCell::default() }
    }
}

impl<T> Deref for Growing<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<'a, T> IntoIterator for &'a Growing<T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.items.iter()
    }
}

impl<T: Clone> Clone for Growing<T> {
    fn clone(&self) -> Growing<T> {
        Growing::from(self.items.clone())
    }
}

impl<T: fmt::Debug> fmt::Debug for Growing<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.items.fmt(formatter)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::cell::Cell;

    thread_local!(static STEPS: Cell<usize> = const { Cell::new(0) });

    /// The sum of the items that are at least this.
    #[derive(PartialEq)]
    struct SumFrom(i32);

    impl Pass<i32> for SumFrom {
        type Found = i32;

        fn step(&self, sum: &mut i32, _: &[i32], item: &i32) {
            STEPS.set(STEPS.get() + 1);
            if *item >= self.0 {
                *sum += item;
            }
        }
    }

    #[test]
    fn a_pass_that_is_made_again_takes_only_the_new_items() {
        let mut list = Growing::from(vec![1, 2, 3]);
        assert_eq!((list.pass(SumFrom(2)), STEPS.take()), (5, 3));
        list.push(4);
        assert_eq!((list.pass(SumFrom(2)), STEPS.take()), (9, 1));
        assert_eq!((list.pass(SumFrom(2)), STEPS.take()), (9, 0));
    }

    #[test]
    fn another_pass_another_range_or_another_order_starts_afresh() {
        let mut list = Growing::from(vec![1, 2, 3, 4]);
        assert_eq!(list.pass(SumFrom(2)), 9);
        assert_eq!(list.pass(SumFrom(4)), 4);
        assert_eq!(list.pass_within(2..4, SumFrom(2)), 7);
        assert_eq!(list.pass_within(0..2, SumFrom(2)), 2);
        list.rearrange()[0] = 10;
        assert_eq!(list.pass(SumFrom(2)), 19);
    }
}
