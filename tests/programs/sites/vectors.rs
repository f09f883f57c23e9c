// Allocates a vector, and prints its address and size.
mod shop {
    #[inline(never)]
    pub fn order(size: usize) -> Vec<u8> {
        vec![1; size]
    }
}

fn main() {
    let block = shop::order(30000 + std::env::args().count());
    println!("{} {}", block.as_ptr() as usize, block.len());
}
