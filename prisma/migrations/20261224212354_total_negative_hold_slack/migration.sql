-- AlterTable
ALTER TABLE "Solution" ADD COLUMN     "totalNegativeHoldSlack" DOUBLE PRECISION;

-- CreateIndex
CREATE INDEX "Solution_circuitId_totalNegativeHoldSlack_id_idx" ON "Solution"("circuitId", "totalNegativeHoldSlack", "id");
