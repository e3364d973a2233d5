-- AlterTable
ALTER TABLE "BufferLibrary" ADD COLUMN     "hasPowerByState" BOOLEAN NOT NULL DEFAULT false;

-- AlterTable
ALTER TABLE "Solution" ADD COLUMN     "dynamicPower" DOUBLE PRECISION,
ADD COLUMN     "leakagePower" DOUBLE PRECISION;

-- CreateIndex
CREATE INDEX "Solution_circuitId_dynamicPower_id_idx" ON "Solution"("circuitId", "dynamicPower", "id");

-- CreateIndex
CREATE INDEX "Solution_circuitId_leakagePower_id_idx" ON "Solution"("circuitId", "leakagePower", "id");
