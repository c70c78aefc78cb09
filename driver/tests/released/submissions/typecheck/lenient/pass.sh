dana-driver apply typecheck || echo 'def main() {}'
